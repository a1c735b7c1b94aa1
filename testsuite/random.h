// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Seeded random numbers for the property tests.
#ifndef TESTSUITE_RANDOM_H
#define TESTSUITE_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PICK(array) ((array)[below(sizeof(array) / sizeof *(array))])

static uint64_t random_state;

static inline void start_from(uint64_t seed) {
    random_state = seed * 0x9e3779b97f4a7c15U;
}

static inline size_t below(size_t limit) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(random_state >> 33) % limit;
}

static inline bool one_in(size_t odds) {
    return below(odds) == 0;
}

#endif
