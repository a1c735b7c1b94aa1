// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/memo.h"

#include <limits.h>
#include <stdlib.h>

#include "xalloc.h"

enum { FEWEST_ROWS = 256, LARGEST_TABLE = 4 * 1024 * 1024 };

void memo_clear(struct memo *memo) {
    memo->bits.len = 0;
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

static void replace_table(struct memo *memo, size_t rows, size_t width) {
    free(memo->table);
    memo->table = xcalloc(rows, width * sizeof *memo->table);
    memo->rows = rows;
    memo->width = width;
}

// A row is a generation and a state. Each state has one row that it can be in.
bool memo_visit_tuple(struct memo *memo, const size_t *state, size_t len) {
    const size_t size = len * sizeof *state;
    if (memo->width != len + 1)
        replace_table(memo, FEWEST_ROWS, len + 1);
    else if (++memo->visits > memo->rows / 2 &&
             2 * memo->rows * (size + sizeof *state) <= LARGEST_TABLE)
        replace_table(memo, 2 * memo->rows, len + 1);
    const size_t hash = slice_hash((struct slice){(const char *)state, size});
    size_t *row = memo->table + (hash & (memo->rows - 1)) * memo->width;
    if (row[0] == memo->generation && memcmp(row + 1, state, size) == 0)
        return false;
    row[0] = memo->generation;
    memcpy(row + 1, state, size);
    return true;
}

void memo_free(struct memo *memo) {
    buffer_free(&memo->bits);
    free(memo->table);
}
