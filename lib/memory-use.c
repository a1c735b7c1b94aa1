// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "memory-use.h"

#include <stdatomic.h>

#include "xalloc.h"

_Thread_local bool (*memory_limiter)(bool is_uncounted);

static atomic_size_t claimed;

void memory_count(size_t bytes) {
    if (bytes > 0)
        claimed += bytes;
}

// Counting comes first, so that two threads cannot both be granted the last of the room.
void memory_claim(size_t bytes) {
    memory_count(bytes);
    if (!memory_limiter || memory_limiter(false))
        return;
    claimed -= bytes;
    xalloc_die();
}

void memory_check_uncounted(void) {
    if (memory_limiter && !memory_limiter(true))
        xalloc_die();
}

void memory_release(size_t bytes) {
    claimed -= bytes;
}

size_t memory_claimed(void) {
    return claimed;
}
