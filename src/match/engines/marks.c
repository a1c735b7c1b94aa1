// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/marks.h"

enum { POSITIONS_PER_ROW = 64, FEWEST_ROWS = 32 };

// A row is its bits, which are 0 if it is free, and then its key. Returns the one for `key`, or the
// free one where that belongs.
static uint64_t *row_for(const struct marks *marks, const uint64_t *key, size_t len) {
    const struct slice bytes = {(const char *)key, len * sizeof *key};
    for (size_t index = slice_hash(bytes);; index++) {
        uint64_t *row =
            (uint64_t *)(void *)marks->table.data + (index & (marks->row_count - 1)) * (len + 1);
        if (row[0] == 0 || memcmp(row + 1, key, bytes.len) == 0)
            return row;
    }
}

static void grow(struct marks *marks, size_t len, size_t most_bytes) {
    const size_t row_size = (len + 1) * sizeof(uint64_t);
    if (marks->table.len > most_bytes / 2)
        marks_clear(marks);
    struct marks larger = {.row_count = marks->row_count > 0 ? 2 * marks->row_count : FEWEST_ROWS,
                           .used = marks->used};
    const size_t size = larger.row_count * row_size;
    memset(buffer_reserve(&larger.table, size), 0, size);
    larger.table.len = size;
    for (size_t at = 0; at < marks->table.len; at += row_size) {
        const uint64_t *row = (void *)(marks->table.data + at);
        if (row[0] != 0)
            memcpy(row_for(&larger, row + 1, len), row, row_size);
    }
    marks_clear(marks);
    *marks = larger;
}

bool marks_visit(struct marks *marks, size_t at, uint64_t *key, size_t len, size_t most_bytes) {
    if (4 * marks->used >= 3 * marks->row_count)
        grow(marks, len, most_bytes);
    key[0] = at / POSITIONS_PER_ROW;
    uint64_t *row = row_for(marks, key, len);
    const uint64_t before = row[0];
    if (before == 0) {
        memcpy(row + 1, key, len * sizeof *key);
        marks->used++;
    }
    row[0] |= UINT64_C(1) << at % POSITIONS_PER_ROW;
    return row[0] != before;
}

void marks_clear(struct marks *marks) {
    buffer_free(&marks->table);
    *marks = (struct marks){0};
}
