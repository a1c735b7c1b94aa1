// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Time as it passes, for deciding what pays.
#ifndef CLOCK_H
#define CLOCK_H

#include <stdint.h>
#include <time.h>

enum { NANOSECONDS = 1000000000 };

// In nanoseconds.
static inline int64_t time_on_clock(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * NANOSECONDS + now.tv_nsec;
}

static inline int64_t monotonic_time(void) {
    return time_on_clock(CLOCK_MONOTONIC);
}

#endif
