// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The states that a backtracking search has been in. Coming to one again cannot lead to anything
// new, so the search turns back there, and takes polynomial time where it took exponential.
#ifndef MATCH_ENGINES_MEMO_H
#define MATCH_ENGINES_MEMO_H

#include "buffer.h"

// All zeros at first. Clear it before each search.
struct memo {
    struct buffer bits;
    struct buffer table;
    size_t rows;
    size_t width;
    size_t visits;
    size_t generation; // of the rows that count
};

void memo_clear(struct memo *memo);

// Both note a state, and return whether it is new.

// For states that can be numbered, with the early ones low.
bool memo_visit(struct memo *memo, size_t state);

// For states of `len` words, which stays the same until the memo is cleared. To keep its size
// bounded it may forget some, but always the same ones in the same search.
bool memo_visit_tuple(struct memo *memo, const size_t *state, size_t len);

void memo_free(struct memo *memo);

#endif
