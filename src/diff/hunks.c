// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/hunks.h"

#include <stdlib.h>

#include "diff/pairing.h"
#include "diff/unified.h"
#include "xalloc.h"

struct growing_list {
    struct hunks hunks;
    idx_t capacity;
};

static void add(struct growing_list *list, struct hunk hunk) {
    struct hunks *hunks = &list->hunks;
    if (hunks->count == (size_t)list->capacity)
        hunks->all = xpalloc(hunks->all, &list->capacity, 1, -1, sizeof hunk);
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

struct hunks hunks_find(const struct line_table tables[2]) {
    const struct hunk whole = hunk_of_all(tables);
    struct growing_list list = {0};
    for (struct hunk change = {0};
         !hunk_is_empty(change = hunk_next_change(tables, whole, change.ends));) {
        struct hunk *last = list.hunks.count > 0 ? &list.hunks.all[list.hunks.count - 1] : NULL;
        if (last && change.starts[SIDE_OLD] - last->ends[SIDE_OLD] <= (size_t)2 * UNIFIED_CONTEXT)
            memcpy(last->ends, change.ends, sizeof last->ends);
        else
            add(&list, change);
    }
    return list.hunks;
}

static bool lacks_newline(struct slice line) {
    return line.len > 0 && line.data[line.len - 1] != '\n';
}

// A line without a newline keeps the rest of the run with it: if they got different answers, one of
// those lines could be joined to its end.
static void add_lines(struct growing_list *list, const struct line_table tables[2],
                      struct hunk change) {
    struct pairing pairing =
        pairing_begin(hunk_text(tables, change, SIDE_OLD), hunk_text(tables, change, SIDE_NEW));
    struct slice pair[2];
    while (!hunk_is_empty(change) && pairing_next(&pairing, pair)) {
        const bool takes_rest = lacks_newline(pair[SIDE_OLD]) || lacks_newline(pair[SIDE_NEW]);
        struct hunk part = change;
        for (enum side side = SIDE_OLD; !takes_rest && side <= SIDE_NEW; side++)
            part.ends[side] = part.starts[side] + (pair[side].len > 0);
        add(list, part);
        memcpy(change.starts, part.ends, sizeof change.starts);
    }
}

static void add_parts(struct growing_list *list, const struct line_table tables[2],
                      struct hunk hunk) {
    for (struct hunk change = hunk_next_change(tables, hunk, hunk.starts); !hunk_is_empty(change);
         change = hunk_next_change(tables, hunk, change.ends))
        add_lines(list, tables, change);
}

bool hunk_can_split(const struct line_table tables[2], struct hunk hunk) {
    struct growing_list parts = {0};
    add_parts(&parts, tables, hunk);
    free(parts.hunks.all);
    return parts.hunks.count > 1;
}

void hunks_split(struct hunks *hunks, size_t index, const struct line_table tables[2]) {
    struct growing_list list = {0};
    for (size_t i = 0; i < hunks->count; i++)
        if (i == index)
            add_parts(&list, tables, hunks->all[i]);
        else
            add(&list, hunks->all[i]);
    free(hunks->all);
    *hunks = list.hunks;
}
