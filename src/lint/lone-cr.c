// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lint/lone-cr.h"

#include "diag.h"
#include "scan.h"

static bool holds(struct slice piece, const char *place) {
    return piece.data <= place && place < piece.data + piece.len;
}

// Between delimiters a CR is meant as itself, as in the script that removes them from a text.
static bool is_delimited(const struct program *program, const struct source *source,
                         const char *place) {
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->position.source == source && holds(regex->written, place))
            return true;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        if (command->position.source == source && one_of(command->letter, "sy") &&
            holds(command->written, place) &&
            (command->letter == 'y' || place < command->substitution->flags.data))
            return true;
    }
    return false;
}

const char *find_lone_cr(const struct program *program, const struct source *source) {
    const struct slice text = source->text;
    if (!source->file || scan_byte(text, '\n') + 1 < text.len)
        return NULL;
    for (size_t at = 0; (at += scan_byte(slice_from(text, at), '\r')) < text.len; at++)
        if (!is_delimited(program, source, text.data + at))
            return text.data + at;
    return NULL;
}

const char *lone_cr_advice(void) {
    return _("the lines of this script end in CR alone, so they count as one; save it with LF");
}
