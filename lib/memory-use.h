// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A count of the memory that grows with the text, and a way for a thread to be held to a limit.
// Buffers keep the count themselves; so should any other table whose size the input decides.
#ifndef MEMORY_USE_H
#define MEMORY_USE_H

#include <stdbool.h>
#include <stddef.h>

// Null, or a function that is asked about each claim of this thread, once that has been counted.
extern _Thread_local bool (*memory_limiter)(void);

// Call this before allocating. If the limiter refuses, it ends as a failed allocation does, in
// xalloc_die.
void memory_claim(size_t bytes);

// The same before allocations whose size is not known, as a library's.
static inline void memory_check(void) {
    memory_claim(0);
}

void memory_release(size_t bytes);

// By all threads together.
size_t memory_claimed(void);

#endif
