// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the checks of --lint share.
#ifndef LINT_LINTER_H
#define LINT_LINTER_H

#include "diag.h"
#include "lint/request.h"
#include "scan.h"

struct linter {
    struct lint_request request;
    const struct source *source; // of the command being checked
    struct buffer report;
    bool makes_newlines; // the pattern space may have one at that command
    bool as_notes;       // the first few findings are printed at once, as notes
    size_t finding_count;
    bool is_seasoned;        // a long script file that spells operators the basic way
    struct byte_set inserts; // the bytes of the replacements
};

struct linter linter_new(struct lint_request request);

// The index of the first option with one of these letters, or UNSET.
size_t find_option(const struct linter *linter, const char *letters);

// Whether the option with this long name was given.
bool has_option(const struct linter *linter, const char *name);

// A finding about the script text at `place`. The message ends with the fix.
void warn(struct linter *linter, const char *place, const char *format, ...) PRINTF_LIKE(3);

// A finding about the option at `index`, whose number stands for the column.
void warn_of_option(struct linter *linter, size_t index, const char *format, ...) PRINTF_LIKE(3);

static inline const char *letter_of(const struct command *command) {
    return command->position.source->text.data + command->position.offset;
}

// What follows the letter, as written.
static inline struct slice argument_of(const struct command *command) {
    return slice_from(command->written, (size_t)(letter_of(command) + 1 - command->written.data));
}

// Whether `item` is a backslash and the delimiter that follows `written`.
static inline bool escapes_delimiter(struct slice written, struct slice item) {
    return item.len == 2 && item.data[0] == '\\' && item.data[1] == written.data[written.len];
}

#endif
