// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/allowance.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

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
    atomic_size_t disk;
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

// The caller may have left any number open, so the free ones are counted.
size_t allowance_descriptors(size_t wanted) {
    enum { FOR_MAIN_THREAD = 48, MOST_TRIES = 4096 };
    struct rlimit limit;
    if (wanted == 0 || getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return 0;
    size_t count = 0;
    int fd = STDERR_FILENO;
    while (count < wanted + FOR_MAIN_THREAD && (rlim_t)fd + 1 < MIN(limit.rlim_cur, MOST_TRIES))
        count += fcntl(++fd, F_GETFD) < 0;
    // Once there are threads, Linux takes milliseconds to enlarge its table of descriptors.
    const int highest = fcntl(STDERR_FILENO, F_DUPFD, fd);
    if (highest >= 0)
        close(highest);
    return count - MIN(count, FOR_MAIN_THREAD);
}

// Edits that are done ahead take room, and must not make another process find the volume full. A
// limit on the size of files would raise a signal before its time.
bool allowance_suits_volume(int fd, dev_t device) {
    enum { LEAST_FREE = 8 * ALLOWANCE_DISK, LEAST_INODES = 4096, FILES_PER_LOOK = 16 };
    static _Thread_local struct {
        unsigned uses_left;
        bool suits;
        dev_t device;
    } last;
    struct statvfs volume;
    if (last.uses_left-- > 0 && last.device == device)
        return last.suits;
    last.uses_left = FILES_PER_LOOK;
    last.device = device;
    return last.suits = !is_limited(RLIMIT_FSIZE) && fstatvfs(fd, &volume) == 0 &&
                        (uintmax_t)volume.f_bavail * volume.f_frsize >= LEAST_FREE &&
                        (volume.f_files == 0 || volume.f_favail >= LEAST_INODES);
}

void allowance_claim_disk(size_t *claimed, off_t size) {
    const size_t wanted = (size_t)MIN(size, ALLOWANCE_DISK + 1);
    const size_t more = wanted - MIN(*claimed, wanted);
    *claimed += more;
    if (atomic_fetch_add(&allowance.disk, more) + more > ALLOWANCE_DISK)
        abandon();
}

void allowance_release_disk(size_t *claimed) {
    if (*claimed > 0)
        allowance.disk -= *claimed;
    *claimed = 0;
}
