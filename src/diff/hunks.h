// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The hunks between two texts, as ranges of lines.
#ifndef DIFF_HUNKS_H
#define DIFF_HUNKS_H

#include "diff/linediff.h"

// The lines on each side, from the first that has changed to the last.
struct hunk {
    size_t starts[2];
    size_t ends[2];
    size_t first_part; // see parts.h
    size_t part_count; // 0 for a part
    bool is_accepted;
};

// All zeros is an empty list. Free `all` after use.
struct hunks {
    struct hunk *all;
    size_t count;
    ptrdiff_t capacity;
};

void hunks_add(struct hunks *hunks, struct hunk hunk);

// Parts that are close enough to share their context make one hunk, as in a unified diff.
struct hunks hunks_of_parts(struct hunks parts);

// `tables` are the old text and the new, with `changed` set.
// The first run of changed lines that starts in `hunk` at or after the lines `from`. After the last
// it is an empty one at the end of the hunk.
struct hunk hunk_next_change(const struct line_table tables[2], struct hunk hunk,
                             const size_t from[2]);

// Replaces the hunk at `index` by its parts.
void hunks_split(struct hunks *hunks, size_t index, struct hunks parts);

static inline struct slice hunk_text(const struct line_table tables[2], struct hunk hunk,
                                     enum side side) {
    return line_table_range(&tables[side], hunk.starts[side], hunk.ends[side]);
}

static inline struct hunk hunk_of_all(const struct line_table tables[2]) {
    return (struct hunk){.ends = {tables[SIDE_OLD].count, tables[SIDE_NEW].count}};
}

static inline bool hunk_is_empty(struct hunk hunk) {
    return hunk.starts[SIDE_OLD] == hunk.ends[SIDE_OLD] &&
           hunk.starts[SIDE_NEW] == hunk.ends[SIDE_NEW];
}

#endif
