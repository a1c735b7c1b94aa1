// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/hunks.h"

#include <stdlib.h>

#include "xalloc.h"

void hunks_add(struct hunks *hunks, struct hunk hunk) {
    if (hunks->count == (size_t)hunks->capacity)
        hunks->all = xpalloc(hunks->all, &hunks->capacity, 1, -1, sizeof hunk);
    hunks->all[hunks->count++] = hunk;
}

static bool is_changed(const struct line_table tables[2], struct hunk hunk, enum side side,
                       size_t line) {
    return line < hunk.ends[side] && tables[side].changed[line];
}

struct hunk hunk_next_change(const struct line_table tables[2], struct hunk hunk,
                             const size_t from[2]) {
    size_t old = from[SIDE_OLD];
    size_t new = from[SIDE_NEW];
    for (; old < hunk.ends[SIDE_OLD] && !is_changed(tables, hunk, SIDE_OLD, old) &&
           !is_changed(tables, hunk, SIDE_NEW, new);
         old++)
        new += 1;
    struct hunk change = {{old, new}, .ends = {old, new}};
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++)
        while (is_changed(tables, hunk, side, change.ends[side]))
            change.ends[side]++;
    return change;
}

struct hunks hunks_of_parts(struct hunks parts) {
    struct hunks hunks = {0};
    for (size_t i = 0; i < parts.count; i++) {
        if (i == 0 || parts.all[i].starts[SIDE_OLD] - parts.all[i - 1].ends[SIDE_OLD] >
                          (size_t)2 * UNIFIED_CONTEXT) {
            hunks_add(&hunks, parts.all[i]);
            hunks.all[hunks.count - 1].first_part = i;
        }
        struct hunk *last = &hunks.all[hunks.count - 1];
        memcpy(last->ends, parts.all[i].ends, sizeof last->ends);
        last->part_count++;
    }
    return hunks;
}

void hunks_split(struct hunks *hunks, size_t index, struct hunks parts) {
    const struct hunk whole = hunks->all[index];
    struct hunks split = {0};
    for (size_t i = 0; i < hunks->count; i++)
        for (size_t part = 0; part < (i == index ? whole.part_count : 1); part++)
            hunks_add(&split, i == index ? parts.all[whole.first_part + part] : hunks->all[i]);
    free(hunks->all);
    *hunks = split;
}
