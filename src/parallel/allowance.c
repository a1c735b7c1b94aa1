// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/allowance.h"

#include <sys/resource.h>
#include <unistd.h>

#include "memory-use.h"
#include "minmax.h"
#include "speculation.h"

enum { SHARED_MEMORY = 9 * 1024 * 1024, MEMORY_PER_THREAD = 512 * 1024 };

struct footprint {
    uintmax_t peak;
    uintmax_t paged_in;
};

static struct {
    atomic_size_t memory;
    // When the first thread was started:
    size_t claimed_before;
    struct footprint footprint_before;
} allowance;

static bool is_limited(int resource) {
    // FreeBSD has no unlimited data segment; this is what it reports when none has been set.
    const uintmax_t default_of_freebsd = UINTMAX_C(32) << 30;
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 ||
           (limit.rlim_cur != RLIM_INFINITY &&
            !(resource == RLIMIT_DATA && (uintmax_t)limit.rlim_cur >= default_of_freebsd));
}

size_t allowance_for_executor(const struct program *program) {
    enum { PER_COMMAND = 256, PER_REGEX = 1024 };
    return program->count * PER_COMMAND + program->regex_count * PER_REGEX;
}

// Under ulimit -v, -d or -t there are no threads. However high the limit, a run on one thread might
// just stay within it, and the memory or time that threads had used could not be given back.
size_t allowance_most_threads(const struct program *program) {
    if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA) || is_limited(RLIMIT_CPU))
        return 0;
    const size_t each = 2 * allowance_for_executor(program); // with its first engines
    return each <= MEMORY_PER_THREAD ? SIZE_MAX : SHARED_MEMORY / each;
}

// In bytes. Neither figure alone shows all growth: a process starts with the peak of its parent,
// which may be far larger, and one fault may bring in a huge page.
static struct footprint footprint_now(void) {
#ifdef __APPLE__
    enum { UNIT = 1 };
#else
    enum { UNIT = 1024 };
#endif
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return (struct footprint){(uintmax_t)usage.ru_maxrss * UNIT,
                              (uintmax_t)usage.ru_minflt * (uintmax_t)sysconf(_SC_PAGESIZE)};
}

void allowance_set_threads(size_t count) {
    if (allowance.memory == 0) {
        allowance.claimed_before = memory_claimed();
        allowance.footprint_before = footprint_now();
    }
    allowance.memory = SHARED_MEMORY + count * MEMORY_PER_THREAD;
}

size_t allowance_memory(void) {
    return allowance.memory;
}

size_t allowance_memory_left(void) {
    const size_t most = allowance.claimed_before + allowance.memory;
    const size_t claimed = memory_claimed();
    return most - MIN(claimed, most);
}

// gnulib's regex and dfa keep each state that they come to, and do not tell how many there are. So
// workers stop calling them once the process has grown by the whole allowance.
static bool has_outgrown_allowance(void) {
    enum { CALLS_PER_LOOK = 8 };
    static _Thread_local unsigned calls;
    static _Thread_local bool has_outgrown;
    if (!has_outgrown && calls++ % CALLS_PER_LOOK == 0) {
        const struct footprint before = allowance.footprint_before;
        const struct footprint now = footprint_now();
        has_outgrown =
            MAX(now.peak - before.peak, now.paged_in - before.paged_in) > allowance.memory;
    }
    return has_outgrown;
}

// Reading a piece and writing it cannot be abandoned, so nothing is refused then. piece-queue.c
// looks at what is left before it reads.
bool allowance_permits(bool is_uncounted) {
    return !speculates_on_worker() ||
           (allowance_memory_left() > 0 && !(is_uncounted && has_outgrown_allowance()));
}
