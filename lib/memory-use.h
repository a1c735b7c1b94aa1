// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A count of the memory in use, and a way for a thread to be held to a limit. Buffers and pools
// keep the count themselves; so should whatever else grows with the input or the script.
#ifndef MEMORY_USE_H
#define MEMORY_USE_H

#include <stdbool.h>
#include <stddef.h>

// Null, or a function that says whether this thread may go on, given the count. With `is_uncounted`
// it is about to call a library whose allocations nobody counts.
extern _Thread_local bool (*memory_limiter)(bool is_uncounted);

// Counts memory that is about to be allocated. If the limiter refuses, this ends as a failed
// allocation does, in xalloc_die.
void memory_claim(size_t bytes);

// Counts memory and never fails. Call memory_check later, at a point where failing loses nothing.
void memory_count(size_t bytes);

static inline void memory_check(void) {
    memory_claim(0);
}

// The same before a call of a library whose allocations nobody counts, such as gnulib's regex.
void memory_check_uncounted(void);

void memory_release(size_t bytes);

// By all threads together.
size_t memory_claimed(void);

#endif
