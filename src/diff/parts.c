// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/parts.h"

#include <stdlib.h>

static size_t count_on(struct hunk hunk, enum side side) {
    return hunk.ends[side] - hunk.starts[side];
}

static bool differs_at(const struct line_table tables[2], struct hunk stretch, size_t index) {
    return !slice_equal(line_table_at(&tables[SIDE_OLD], stretch.starts[SIDE_OLD] + index),
                        line_table_at(&tables[SIDE_NEW], stretch.starts[SIDE_NEW] + index));
}

// A shortest diff may match a new line with an equal old neighbour, and so show one changed line as
// an insertion and, elsewhere, a deletion. Whoever accepts only one of those gains or loses a line.
// So each line is compared with the one in its own place instead, if that marks no more of them as
// changed.
static void prefer_line_for_line(struct line_table tables[2]) {
    const struct hunk whole = hunk_of_all(tables);
    ptrdiff_t more = 0;
    if (tables[SIDE_OLD].count != tables[SIDE_NEW].count)
        return;
    for (size_t i = 0; i < tables[SIDE_OLD].count; i++)
        more += differs_at(tables, whole, i) - tables[SIDE_OLD].changed[i];
    for (size_t i = 0; more <= 0 && i < tables[SIDE_OLD].count; i++)
        tables[SIDE_OLD].changed[i] = tables[SIDE_NEW].changed[i] = differs_at(tables, whole, i);
}

static bool lacks_newline(struct slice text) {
    return text.len > 0 && text.data[text.len - 1] != '\n';
}

// Where each run of changed lines keeps its length, a line is taken to have become the one in its
// place. Otherwise there is no telling: a line that looks unchanged may be new text that only
// equals an old line.
static void add_parts(struct hunks *parts, struct hunk hunk, const struct hunk *runs) {
    const size_t before = parts->count;
    for (const struct hunk *run = runs; run < runs + hunk.part_count; run++) {
        if (count_on(*run, SIDE_OLD) != count_on(*run, SIDE_NEW)) {
            parts->count = before;
            hunk.part_count = 0;
            hunks_add(parts, hunk);
            return;
        }
        for (size_t old = run->starts[SIDE_OLD], new = run->starts[SIDE_NEW];
             old < run->ends[SIDE_OLD]; old++, new ++)
            hunks_add(parts, (struct hunk){{old, new}, .ends = {old + 1, new + 1}});
    }
}

struct hunks parts_by_comparing(struct line_table tables[2]) {
    const struct hunk whole = hunk_of_all(tables);
    struct hunks runs = {0};
    struct hunks parts = {0};
    line_diff(&tables[SIDE_OLD], &tables[SIDE_NEW], DIFF_FULL_EFFORT);
    prefer_line_for_line(tables);
    for (struct hunk run = {0}; !hunk_is_empty(run = hunk_next_change(tables, whole, run.ends));)
        hunks_add(&runs, run);
    const struct hunks hunks = hunks_of_parts(runs);
    for (size_t i = 0; i < hunks.count; i++)
        add_parts(&parts, hunks.all[i], runs.all + hunks.all[i].first_part);
    free(hunks.all);
    free(runs.all);
    return parts;
}

// Text that is added right beside deleted lines takes their place, as in /begin/,/end/{/end/r new
// and then d}. So it all becomes one part. `inserts` says that the last part has such text.
static void add_joined(struct hunks *parts, struct hunk part, bool *inserts) {
    const bool follows_insertion = *inserts;
    *inserts = count_on(part, SIDE_OLD) == 0;
    for (; parts->count > 0; parts->count--) {
        const struct hunk last = parts->all[parts->count - 1];
        if (memcmp(last.ends, part.starts, sizeof last.ends) != 0 ||
            !(*inserts ? count_on(last, SIDE_NEW) == 0
                       : follows_insertion && count_on(part, SIDE_NEW) == 0))
            break;
        memcpy(part.starts, last.starts, sizeof part.starts);
        *inserts = true;
    }
    hunks_add(parts, part);
}

// An old line that is still there, first or last, is left out of the part.
static void add_stretch(struct hunks *parts, struct line_table tables[2], struct hunk part,
                        bool *inserts) {
    for (; count_on(part, SIDE_OLD) > 0 && count_on(part, SIDE_NEW) > 0 &&
           !differs_at(tables, part, 0);
         part.starts[SIDE_NEW]++)
        part.starts[SIDE_OLD]++;
    for (; count_on(part, SIDE_OLD) > 0 && count_on(part, SIDE_NEW) > 0 &&
           slice_equal(line_table_at(&tables[SIDE_OLD], part.ends[SIDE_OLD] - 1),
                       line_table_at(&tables[SIDE_NEW], part.ends[SIDE_NEW] - 1));
         part.ends[SIDE_NEW]--)
        part.ends[SIDE_OLD]--;
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++)
        memset(tables[side].changed + part.starts[side], true, count_on(part, side));
    if (!hunk_is_empty(part))
        add_joined(parts, part, inserts);
}

// A line without a newline keeps all that follows with it: if they got different answers, the next
// line could be joined to its end.
struct hunks parts_by_origin(struct line_table tables[2], struct origins origins) {
    const size_t old_end = tables[SIDE_OLD].count - lacks_newline(tables[SIDE_OLD].text);
    const size_t new_end = tables[SIDE_NEW].count - lacks_newline(tables[SIDE_NEW].text);
    struct hunks parts = {0};
    struct hunk stretch = {0};
    bool inserts = false;
    for (const struct origin *origin = origins.all; origin < origins.all + origins.count;
         origin++) {
        size_t *new = &stretch.ends[SIDE_NEW];
        while (*new < new_end && tables[SIDE_NEW].starts[*new] < origin->bytes)
            ++*new;
        if (origin->lines > old_end || origin->lines < stretch.starts[SIDE_OLD] ||
            tables[SIDE_NEW].starts[*new] != origin->bytes)
            continue;
        stretch.ends[SIDE_OLD] = (size_t)origin->lines;
        add_stretch(&parts, tables, stretch, &inserts);
        memcpy(stretch.starts, stretch.ends, sizeof stretch.starts);
    }
    memcpy(stretch.ends, hunk_of_all(tables).ends, sizeof stretch.ends);
    add_stretch(&parts, tables, stretch, &inserts);
    return parts;
}
