// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Connects each jump to its label.
#include <config.h>

#include "script/link.h"

#include <stdlib.h>

#include "minmax.h"
#include "script/scanner.h"

struct label {
    struct slice name;
    size_t index; // of the command
};

static int compare_names(struct slice a, struct slice b) {
    int order = memcmp(a.data, b.data, MIN(a.len, b.len));
    return order != 0 ? order : (a.len > b.len) - (a.len < b.len);
}

static int compare_labels(const void *first, const void *second) {
    const struct label *a = first;
    const struct label *b = second;
    int order = compare_names(a->name, b->name);
    return order != 0 ? order : (a->index > b->index) - (a->index < b->index);
}

// Of several labels with one name, the last counts.
static const struct label *find_label(const struct label *labels, size_t count, struct slice name) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_names(labels[middle].name, name) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 && slice_equal(labels[low - 1].name, name) ? &labels[low - 1] : NULL;
}

_Noreturn static void fail_missing(struct parser *parser, const struct command *jump) {
    parser->error->detail = jump->text;
    parser->error->caret = position_of(jump->position.source, jump->text);
    fail_bare(parser, FAULT_LABEL, _("can't find label for jump to `%.*s'"), (int)jump->text.len,
              jump->text.data);
}

void link_jumps(struct parser *parser) {
    struct program *program = parser->program;
    size_t count = 0;
    for (size_t i = 0; i < program->count; i++)
        count += program->commands[i].letter == ':';
    struct label *labels = pool_alloc(&program->pool, count * sizeof *labels);
    for (size_t i = 0, filled = 0; i < program->count; i++)
        if (program->commands[i].letter == ':')
            labels[filled++] = (struct label){program->commands[i].text, i};
    qsort(labels, count, sizeof *labels, compare_labels);

    for (size_t i = program->count; i-- > 0;) {
        struct command *command = &program->commands[i];
        if (command->letter != ':' && !command_jumps(command))
            continue;
        const struct label *label = find_label(labels, count, command->text);
        if (!label && command->text.len > 0)
            fail_missing(parser, command);
        // A label's target is its namesake that counts, which may be itself.
        command->target = command->text.len > 0 ? label->index : program->count;
        if (command->letter == ':' && in_psed(parser) && label && label->index != i &&
            command->text.len > 0)
            fail_at(parser, program->commands[label->index].position, _("duplicate label `%.*s'"),
                    (int)command->text.len, command->text.data);
    }
}
