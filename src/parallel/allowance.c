// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/allowance.h"

#include <sys/resource.h>

#include "clock.h"
#include "memory-use.h"
#include "minmax.h"
#include "parallel/heap.h"
#include "speculation.h"

enum {
    SHARED_MEMORY = 9 * 1024 * 1024,
    MEMORY_PER_THREAD = 512 * 1024,
    MEASURE_EVERY = NANOSECONDS / 1000,
};

static struct {
    atomic_size_t memory;
    size_t claimed_before; // bytes in buffers when the first thread was started
    size_t heap_before;
    // Buffers report their size as they grow, but the regex libraries call malloc themselves. What
    // they hold is found by measuring the heap from time to time.
    atomic_ptrdiff_t unclaimed;
    atomic_uint measured_at; // in units of MEASURE_EVERY
} allowance;

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

// Under ulimit -v, -d or -t there are no threads. However high the limit, a run on one thread might
// just stay within it, and the memory or time that threads had used could not be given back.
size_t allowance_most_threads(const struct program *program) {
    enum { PER_COMMAND = 256, PER_REGEX = 2048 }; // bytes that a worker needs from the start
    if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA) || is_limited(RLIMIT_CPU))
        return 0;
    const size_t each = program->count * PER_COMMAND + program->regex_count * PER_REGEX;
    return each <= MEMORY_PER_THREAD ? SIZE_MAX : SHARED_MEMORY / each;
}

void allowance_set_threads(size_t count) {
    if (allowance.memory == 0) {
        allowance.claimed_before = memory_claimed();
        allowance.heap_before = heap_in_use();
    }
    allowance.memory = SHARED_MEMORY + count * MEMORY_PER_THREAD;
}

size_t allowance_memory(void) {
    return allowance.memory;
}

static ptrdiff_t newly_claimed(void) {
    return (ptrdiff_t)(memory_claimed() - allowance.claimed_before);
}

static void measure_heap(void) {
    if (allowance.heap_before > 0)
        allowance.unclaimed = (ptrdiff_t)(heap_in_use() - allowance.heap_before) - newly_claimed();
}

size_t allowance_memory_left(void) {
    const ptrdiff_t unclaimed = allowance.unclaimed;
    const ptrdiff_t left = (ptrdiff_t)allowance.memory - newly_claimed() - MAX(unclaimed, 0);
    return (size_t)MAX(left, 0);
}

static _Thread_local bool has_refused;

void allowance_settle(void) {
    if (has_refused)
        heap_give_back();
    has_refused = false;
    measure_heap();
}

// Reading a piece and writing it cannot be abandoned, so nothing is refused then. piece-queue.c
// looks at what is left before it reads.
bool allowance_permits(void) {
    if (!speculates_on_worker())
        return true;
    const unsigned now = (unsigned)(monotonic_time() / MEASURE_EVERY);
    if (allowance.measured_at != now && atomic_exchange(&allowance.measured_at, now) != now)
        measure_heap();
    has_refused = allowance_memory_left() == 0;
    return !has_refused;
}
