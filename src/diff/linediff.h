// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which lines of two texts are not common to both.
#ifndef DIFF_LINEDIFF_H
#define DIFF_LINEDIFF_H

#include "scan.h"

enum side { SIDE_OLD, SIDE_NEW };

enum { UNIFIED_CONTEXT = 3 }; // common lines that are shown around a change

// These take padded text. A last line may lack its newline.

static inline size_t count_lines(struct slice text) {
    return scan_count(text, '\n') + (text.len > 0 && text.data[text.len - 1] != '\n');
}

static inline struct slice first_line(struct slice text) {
    const size_t len = scan_byte(text, '\n');
    return slice_range(text, 0, len + (len < text.len));
}

// Where the last `count` lines start.
static inline size_t start_of_last(struct slice lines, size_t count) {
    for (; count > 0 && lines.len > 0; count--)
        lines.len = scan_past_last(slice_range(lines, 0, lines.len - 1), '\n');
    return lines.len;
}

struct line_table {
    struct slice text;
    size_t count;
    size_t *starts; // and one more, for the end
    bool *changed;
};

// Splits padded text after each newline.
struct line_table line_table_make(struct slice text);

void line_table_free(struct line_table *table);

static inline struct slice line_table_range(const struct line_table *table, size_t start,
                                            size_t end) {
    return slice_range(table->text, table->starts[start], table->starts[end]);
}

// With its newline, if it has one.
static inline struct slice line_table_at(const struct line_table *table, size_t index) {
    return line_table_range(table, index, index + 1);
}

// Sets `changed` in both, so that the lines left are the same, in order.
// After about `effort` steps it settles for more changes than are needed.
void line_diff(struct line_table *old, struct line_table *new, size_t effort);

enum { DIFF_FULL_EFFORT = 200000000 };

#endif
