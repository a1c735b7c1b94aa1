// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The states that a backtracking search has been in. Coming to one again cannot lead to anything
// new, so the search turns back there, and takes polynomial time where it took exponential.
//
// This is a hash table whose rows hold a bit for each of 64 neighbouring positions. So its size
// goes with the work that has been done, and not with the size of the regex times that of the text.
#ifndef MATCH_ENGINES_MARKS_H
#define MATCH_ENGINES_MARKS_H

#include <stdint.h>

#include "buffer.h"

// All zeros is empty.
struct marks {
    struct buffer table;
    size_t row_count; // a power of two, or 0
    size_t used;      // of those rows
};

// A state is the position `at` and the `len` words of `key`, of which the first is left for this
// function to fill in. `len` stays the same until the marks are cleared. If the table would grow
// beyond `most_bytes`, all are forgotten. Returns whether the state is new.
bool marks_visit(struct marks *marks, size_t at, uint64_t *key, size_t len, size_t most_bytes);

// Also frees their memory.
void marks_clear(struct marks *marks);

#endif
