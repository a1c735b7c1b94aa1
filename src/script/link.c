// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Connects each jump to its label.
#include <config.h>

#include "script/link.h"

#include "script/scanner.h"
#include "slice-map.h"

// UNSET if the label is missing. A label's target is its namesake that counts, which may be itself.
static size_t target_of(const struct program *program, const struct slice_map *labels,
                        const struct command *command) {
    if (command->text.len == 0)
        return program->count;
    const size_t *index = slice_map_find(labels, command->text);
    return index ? *index : UNSET;
}

_Noreturn static void fail_missing(struct parser *parser, const struct command *jump) {
    parser->error->detail = jump->text;
    parser->error->caret = position_of(jump->position.source, jump->text);
    fail_bare(parser, FAULT_LABEL, _("can't find label for jump to `%.*s'"), (int)jump->text.len,
              jump->text.data);
}

void link_jumps(struct parser *parser) {
    struct program *program = parser->program;
    // Of several labels with one name, the last counts.
    struct slice_map labels = {0};
    for (size_t i = 0; i < program->count; i++)
        if (program->commands[i].letter == ':')
            *(size_t *)slice_map_add(&labels, program->commands[i].text, sizeof i) = i;
    for (size_t i = 0; i < program->count; i++)
        if (program->commands[i].letter == ':' || command_jumps(&program->commands[i]))
            program->commands[i].target = target_of(program, &labels, &program->commands[i]);
    slice_map_free(&labels); // before an error can leave the function

    for (size_t i = program->count; i-- > 0;) {
        const struct command *command = &program->commands[i];
        if (command_jumps(command) && command->target == UNSET)
            fail_missing(parser, command);
        if (command->letter == ':' && in_psed(parser) && command->text.len > 0 &&
            command->target != i)
            fail_at(parser, program->commands[command->target].position,
                    _("duplicate label `%.*s'"), (int)command->text.len, command->text.data);
    }
}
