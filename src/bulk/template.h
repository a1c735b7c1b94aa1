// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the script writes for each ordinary line, where that is more than the line itself: with =,
// a, i, p or G. With n, N or first~step, a stencil is for a group of several lines.
#ifndef BULK_TEMPLATE_H
#define BULK_TEMPLATE_H

#include "exec/output.h"
#include "script/program.h"

enum { STENCIL_ROOM = 12, STENCIL_MOST_LINES = 12 };

enum stencil_kind { STENCIL_LINE, STENCIL_NUMBER, STENCIL_TEXT };

struct stencil_part {
    enum stencil_kind kind;
    unsigned char line; // which of the group, from 0; a number is always the first's
    bool runs_on;       // no newline follows
    struct slice text;  // padded
};

// All zeros is empty.
struct stencil {
    size_t count;
    struct stencil_part parts[STENCIL_ROOM];
};

// False if there is no room.
bool stencil_add(struct stencil *stencil, struct stencil_part part);
bool stencil_extend(struct stencil *stencil, const struct stencil *more);

// Does what s/\n/text/ does to the text that the stencil stands for, and adds the number of
// replacements to `*count`. False if the result cannot be a stencil.
bool stencil_replace_newlines(struct stencil *stencil, const struct substitution *substitution,
                              unsigned *count);

// Whether it writes no more than one line as it is.
static inline bool stencil_is_plain(const struct stencil *stencil) {
    return stencil->count == 0 || (stencil->count == 1 && stencil->parts->kind == STENCIL_LINE);
}

// Whole groups of whole lines.
struct line_groups {
    struct slice text;
    size_t height;    // of each group
    uintmax_t number; // of the first line
};

void stencil_print(const struct stencil *stencil, struct line_groups groups, struct output *output,
                   struct buffer *scratch);

#endif
