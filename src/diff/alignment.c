// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/alignment.h"

#include "diff/hunks.h"

enum { MOST_RUNS = 256 }; // of changed lines in one stretch; this keeps the time linear

static size_t count_on(struct hunk hunk, enum side side) {
    return hunk.ends[side] - hunk.starts[side];
}

static bool differs_at(const struct line_table tables[2], struct hunk stretch, size_t index) {
    return !slice_equal(line_table_at(&tables[SIDE_OLD], stretch.starts[SIDE_OLD] + index),
                        line_table_at(&tables[SIDE_NEW], stretch.starts[SIDE_NEW] + index));
}

static void align(struct line_table tables[2], struct hunk stretch) {
    for (size_t i = 0; i < count_on(stretch, SIDE_OLD); i++)
        tables[SIDE_OLD].changed[stretch.starts[SIDE_OLD] + i] =
            tables[SIDE_NEW].changed[stretch.starts[SIDE_NEW] + i] = differs_at(tables, stretch, i);
}

void align_line_for_line(struct line_table tables[2]) {
    align(tables, hunk_of_all(tables));
}

static bool differs_in_at_most(const struct line_table tables[2], struct hunk stretch,
                               size_t most) {
    size_t count = 0;
    for (size_t i = 0; i < count_on(stretch, SIDE_OLD) && count <= most; i++)
        count += differs_at(tables, stretch, i);
    return count <= most;
}

// Extends a run of changed lines over the next runs until its shorter side has caught up, and
// aligns that stretch if it is no worse. Returns what has been dealt with.
static struct hunk align_from(struct line_table tables[2], struct hunk first) {
    const enum side longer =
        count_on(first, SIDE_NEW) > count_on(first, SIDE_OLD) ? SIDE_NEW : SIDE_OLD;
    struct hunk stretch = first;
    size_t changed = count_on(first, longer);
    for (size_t runs = 1; count_on(stretch, !longer) < count_on(stretch, longer); runs++) {
        const struct hunk next = hunk_next_change(tables, hunk_of_all(tables), stretch.ends);
        if (hunk_is_empty(next) || runs == MOST_RUNS)
            return first;
        changed += count_on(next, longer);
        memcpy(stretch.ends, next.ends, sizeof stretch.ends);
    }
    // Any lines beyond that are a change of their own.
    stretch.ends[!longer] = stretch.starts[!longer] + count_on(stretch, longer);
    if (!differs_in_at_most(tables, stretch, changed))
        return first;
    align(tables, stretch);
    return stretch;
}

void align_where_no_longer(struct line_table tables[2]) {
    for (struct hunk run = {0};
         !hunk_is_empty(run = hunk_next_change(tables, hunk_of_all(tables), run.ends));)
        run = align_from(tables, run);
}
