// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A pool hands out memory that is all freed at once, which suits trees and compiled programs.
#ifndef POOL_H
#define POOL_H

#include "buffer.h"

// All zeros is an empty pool.
struct pool {
    struct pool_chunk *chunk;
    size_t used;
};

// Zeroed, aligned and padded memory.
void *pool_alloc(struct pool *pool, size_t size) __attribute__((returns_nonnull));

// A padded copy of `text`, followed by a NUL.
struct slice pool_copy(struct pool *pool, struct slice text);

// The same for the contents of a buffer, which is freed.
struct slice pool_take(struct pool *pool, struct buffer *text);

struct slice pool_printf(struct pool *pool, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

void pool_free(struct pool *pool);

#endif
