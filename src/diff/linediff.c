// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/linediff.h"

#include <stdlib.h>

#include "minmax.h"
#include "xalloc.h"

// The lines of one text that may have a twin in the other.
struct candidates {
    struct line_table *table;
    size_t *hashes;
    size_t *lines; // indexes in the table
    size_t count;
};

static bool same_line(const struct candidates *old, ptrdiff_t x, const struct candidates *new,
                      ptrdiff_t y) {
    return old->hashes[x] == new->hashes[y] &&
           slice_equal(line_table_at(old->table, old->lines[x]),
                       line_table_at(new->table, new->lines[y]));
}

#define OFFSET ptrdiff_t
#define EXTRA_CONTEXT_FIELDS                                                                       \
    const struct candidates *old;                                                                  \
    const struct candidates *new;
#define XVECREF_YVECREF_EQUAL(context, x, y) same_line((context)->old, x, (context)->new, y)
#define NOTE_DELETE(context, x) ((context)->old->table->changed[(context)->old->lines[x]] = true)
#define NOTE_INSERT(context, y) ((context)->new->table->changed[(context)->new->lines[y]] = true)
#define GCC_LINT // has diffseq.h initialise what the compiler cannot prove is set
#include "diffseq.h"

struct line_table line_table_make(struct slice text) {
    struct line_table table = {.text = text, .count = count_lines(text)};
    table.starts = xnmalloc(table.count + 1, sizeof *table.starts);
    table.changed = xzalloc(table.count + 1);
    for (size_t i = 0, at = 0; i < table.count; i++) {
        table.starts[i] = at;
        at += scan_byte(slice_from(text, at), '\n') + 1;
    }
    table.starts[table.count] = text.len;
    return table;
}

void line_table_free(struct line_table *table) {
    free(table->starts);
    free(table->changed);
}

static struct candidates candidates_make(struct line_table *table) {
    struct candidates side = {table, xnmalloc(table->count + 1, sizeof *side.hashes),
                              xnmalloc(table->count + 1, sizeof *side.lines), table->count};
    for (size_t i = 0; i < side.count; i++) {
        side.hashes[i] = slice_hash(line_table_at(table, i)) | 1; // zero marks a free slot
        side.lines[i] = i;
    }
    return side;
}

static size_t *slot_for(size_t *slots, size_t size, size_t hash) {
    size_t index = hash >> 1 & (size - 1);
    while (slots[index] && slots[index] != hash)
        index = (index + 1) & (size - 1);
    return &slots[index];
}

// A line that the other text lacks is changed for certain. Taking those out first leaves little
// to search after most edits, even one that changes every line.
static void drop_unique_lines(struct candidates *side, const struct candidates *other) {
    size_t size = 1;
    while (size <= other->count + other->count / 2)
        size *= 2;
    size_t *slots = xcalloc(size, sizeof *slots);
    for (size_t i = 0; i < other->count; i++)
        *slot_for(slots, size, other->hashes[i]) = other->hashes[i];

    size_t kept = 0;
    for (size_t i = 0; i < side->count; i++) {
        if (*slot_for(slots, size, side->hashes[i])) {
            side->hashes[kept] = side->hashes[i];
            side->lines[kept++] = side->lines[i];
        } else {
            side->table->changed[side->lines[i]] = true;
        }
    }
    side->count = kept;
    free(slots);
}

void line_diff(struct line_table *old, struct line_table *new, size_t effort) {
    struct candidates sides[] = {candidates_make(old), candidates_make(new)};
    drop_unique_lines(&sides[0], &sides[1]);
    drop_unique_lines(&sides[1], &sides[0]);

    const size_t diagonals = sides[0].count + sides[1].count + 3;
    ptrdiff_t *furthest = xnmalloc(diagonals, 2 * sizeof *furthest);
    struct context context = {
        .old = &sides[0],
        .new = &sides[1],
        .fdiag = furthest + sides[1].count + 1,
        .bdiag = furthest + diagonals + sides[1].count + 1,
        // The time is about this times the lines.
        .too_expensive = (ptrdiff_t)MAX(16, MIN(4096, effort / diagonals)),
    };
    compareseq(0, (ptrdiff_t)sides[0].count, 0, (ptrdiff_t)sides[1].count, false, &context);

    free(furthest);
    for (size_t i = 0; i < 2; i++) {
        free(sides[i].hashes);
        free(sides[i].lines);
    }
}
