// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The memory that the workers may hold between them. Threads are promised to add at most 16 MB, and
// 1 MB each. A part of that is kept back for their stacks and for the gaps in the heap; a worker
// that would need more than the rest abandons its work.
#ifndef PARALLEL_ALLOWANCE_H
#define PARALLEL_ALLOWANCE_H

#include <stdbool.h>
#include <stddef.h>

#include "script/program.h"

// How many threads can be afforded for this program; 0 if the process is under a limit that they
// could make it reach.
size_t allowance_most_threads(const struct program *program);

// What a worker's executor takes before it has run anything, roughly.
size_t allowance_for_executor(const struct program *program);

// Sets the allowance for `count` threads. Call it before each is started.
void allowance_set_threads(size_t count);

// In bytes: the whole allowance of memory, and what is left of it.
size_t allowance_memory(void);
size_t allowance_memory_left(void);

// The memory_limiter of a worker's thread.
bool allowance_permits(bool is_uncounted);

#endif
