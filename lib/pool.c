// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "pool.h"

#include <stdckdint.h>
#include <stdlib.h>

#include "memory-use.h"
#include "minmax.h"
#include "xalloc.h"

enum { FIRST_CHUNK = 512, LARGEST_CHUNK = 64 * 1024 };

struct pool_chunk {
    struct pool_chunk *previous;
    size_t size;
    max_align_t memory[];
};

static void add_chunk(struct pool *pool, size_t needed) {
    size_t size = pool->chunk ? MIN(2 * pool->chunk->size, LARGEST_CHUNK) : FIRST_CHUNK;
    size = MAX(size, needed);
    size_t allocation;
    if (ckd_add(&allocation, size, sizeof(struct pool_chunk) + PADDING))
        xalloc_die();
    struct pool_chunk *chunk = xzalloc(allocation);
    chunk->previous = pool->chunk;
    chunk->size = size;
    memory_count(size);
    *pool = (struct pool){.chunk = chunk};
}

void *pool_alloc(struct pool *pool, size_t size) {
    const size_t alignment = _Alignof(max_align_t);
    if (ckd_add(&size, size, alignment - 1))
        xalloc_die();
    size -= size % alignment;
    if (!pool->chunk || size > pool->chunk->size - pool->used)
        add_chunk(pool, size);
    void *memory = (char *)pool->chunk->memory + pool->used;
    pool->used += size;
    return memory;
}

struct slice pool_copy(struct pool *pool, struct slice text) {
    char *copy = pool_alloc(pool, text.len + 1);
    memcpy(copy, text.data, text.len);
    return (struct slice){copy, text.len};
}

struct slice pool_take(struct pool *pool, struct buffer *text) {
    const struct slice copy = pool_copy(pool, buffer_slice(text));
    buffer_free(text);
    return copy;
}

struct slice pool_printf(struct pool *pool, const char *format, ...) {
    struct buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    return pool_take(pool, &text);
}

void pool_free(struct pool *pool) {
    while (pool->chunk) {
        struct pool_chunk *previous = pool->chunk->previous;
        memory_release(pool->chunk->size);
        free(pool->chunk);
        pool->chunk = previous;
    }
}
