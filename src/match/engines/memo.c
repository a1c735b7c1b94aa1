// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/memo.h"

#include <limits.h>

enum { FEWEST_ROWS = 256, LARGEST_TABLE = 4 * 1024 * 1024 };

void memo_clear(struct memo *memo) {
    memo->bits.len = 0;
    memo->rows = FEWEST_ROWS;
    memo->visits = 0;
    memo->generation++;
}

bool memo_visit(struct memo *memo, size_t state) {
    struct buffer *bits = &memo->bits;
    const size_t index = state / CHAR_BIT;
    if (index >= bits->len) {
        const size_t extra = index + PADDING - bits->len;
        memset(buffer_reserve(bits, extra), 0, extra);
        bits->len += extra;
    }
    const int bit = 1 << state % CHAR_BIT;
    const bool is_new = !(bits->data[index] & bit);
    bits->data[index] = (char)(bits->data[index] | bit);
    return is_new;
}

// Each state has one row of the table that it can be in. A row is a generation and a state, so that
// all of them can be made void at once.
bool memo_visit_tuple(struct memo *memo, const size_t *state, size_t len) {
    const size_t size = len * sizeof *state;
    const size_t row_size = size + sizeof *state;
    struct buffer *table = &memo->table;
    if (++memo->visits > memo->rows / 2 && 2 * memo->rows * row_size <= LARGEST_TABLE) {
        memo->rows *= 2;
        memo->generation++;
    }
    if (memo->width != len)
        table->len = 0;
    memo->width = len;
    if (table->len < memo->rows * row_size) {
        const size_t extra = memo->rows * row_size - table->len;
        memset(buffer_reserve(table, extra), 0, extra);
        table->len += extra;
    }
    const size_t hash = slice_hash((struct slice){(const char *)state, size});
    size_t *row = (void *)(table->data + (hash & (memo->rows - 1)) * row_size);
    if (row[0] == memo->generation && memcmp(row + 1, state, size) == 0)
        return false;
    row[0] = memo->generation;
    memcpy(row + 1, state, size);
    return true;
}

void memo_free(struct memo *memo) {
    buffer_free(&memo->bits);
    buffer_free(&memo->table);
}
