// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Connects each jump to its label.
#include <config.h>

#include "script/link.h"

#include "hash.h"
#include "script/scanner.h"
#include "xalloc.h"

static size_t hash_label(const void *command, size_t buckets) {
    return slice_hash(((const struct command *)command)->text) % buckets;
}

static bool have_same_label(const void *a, const void *b) {
    return slice_equal(((const struct command *)a)->text, ((const struct command *)b)->text);
}

// Of several labels with one name, the last counts. The table keeps the first that it is given.
static Hash_table *index_labels(const struct program *program) {
    Hash_table *labels = hash_initialize(0, NULL, hash_label, have_same_label, NULL);
    if (!labels)
        xalloc_die();
    for (size_t i = program->count; i-- > 0;)
        if (program->commands[i].letter == ':' && !hash_insert(labels, &program->commands[i]))
            xalloc_die();
    return labels;
}

// UNSET if the label is missing. A label's target is its namesake that counts, which may be itself.
static size_t target_of(const struct program *program, const Hash_table *labels,
                        const struct command *command) {
    if (command->text.len == 0)
        return program->count;
    const struct command *label = hash_lookup(labels, command);
    return label ? (size_t)(label - program->commands) : UNSET;
}

_Noreturn static void fail_missing(struct parser *parser, const struct command *jump) {
    parser->error->detail = jump->text;
    parser->error->caret = position_of(jump->position.source, jump->text);
    fail_bare(parser, FAULT_LABEL, _("can't find label for jump to `%.*s'"), (int)jump->text.len,
              jump->text.data);
}

void link_jumps(struct parser *parser) {
    struct program *program = parser->program;
    Hash_table *labels = index_labels(program);
    for (size_t i = 0; i < program->count; i++)
        if (program->commands[i].letter == ':' || command_jumps(&program->commands[i]))
            program->commands[i].target = target_of(program, labels, &program->commands[i]);
    hash_free(labels); // before an error can leave the function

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
