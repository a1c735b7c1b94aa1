// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the script writes for each ordinary line, where that is more than the line itself: with =,
// a, i, p or G. With n, N or first~step, a template is for a group of several lines.
#ifndef BULK_TEMPLATE_H
#define BULK_TEMPLATE_H

#include "exec/output.h"
#include "script/program.h"

enum { TEMPLATE_ROOM = 12, TEMPLATE_MOST_LINES = 12 };

enum template_kind { TEMPLATE_LINE, TEMPLATE_NUMBER, TEMPLATE_TEXT };

struct template_part {
    enum template_kind kind;
    unsigned char line; // which of the group, from 0; a number is always the first's
    bool runs_on;       // no newline follows
    struct slice text;  // padded
};

// All zeros is empty.
struct template {
    size_t count;
    struct template_part parts[TEMPLATE_ROOM];
};

// False if there is no room.
bool template_add(struct template *template, struct template_part part);
bool template_extend(struct template *template, const struct template *more);

// Does what s/\n/text/ does to the text that the template stands for, and adds the number of
// replacements to `*count`. False if the result cannot be a template.
bool template_replace_newlines(struct template *template, const struct substitution *substitution,
                               unsigned *count);

// Whether it writes no more than one line as it is.
static inline bool template_is_plain(const struct template *template) {
    return template->count == 0 || (template->count == 1 && template->parts->kind == TEMPLATE_LINE);
}

// Whole groups of whole lines.
struct line_groups {
    struct slice text;
    size_t height;    // of each group
    uintmax_t number; // of the first line
};

void template_print(const struct template *template, struct line_groups groups,
                    struct output *output, struct buffer *scratch);

#endif
