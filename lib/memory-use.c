// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "memory-use.h"

#include <stdatomic.h>

#include "xalloc.h"

_Thread_local bool (*memory_limiter)(void);

static atomic_size_t claimed;

// Counting comes first, so that two threads cannot both be granted the last of the room.
void memory_claim(size_t bytes) {
    if (bytes > 0)
        claimed += bytes;
    if (!memory_limiter || memory_limiter())
        return;
    claimed -= bytes;
    xalloc_die();
}

void memory_release(size_t bytes) {
    claimed -= bytes;
}

size_t memory_claimed(void) {
    return claimed;
}
