// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "buffer.h"

#include <stdckdint.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "memory-use.h"
#include "xalloc.h"

// What a buffer from malloc adds to memory_claimed. Small ones do not matter, and their text is
// often taken over as a string.
static size_t claim_for(size_t capacity) {
    enum { COUNTED_FROM = 16 * 1024 };
    return capacity < COUNTED_FROM ? 0 : capacity;
}

#if ENABLE_LINUX && defined MADV_HUGEPAGE && defined MREMAP_MAYMOVE

// Filling a large buffer is mostly page faults, unless its pages are huge. malloc does not align
// its mappings for that, so from this size on a buffer is a mapping of its own.
enum { HUGE_PAGE = 2 * 1024 * 1024, MAPPED_FROM = HUGE_PAGE / 4 };

static void grow_mapping(struct buffer *buffer, size_t size) {
    if (ckd_add(&size, size, HUGE_PAGE - 1))
        xalloc_die();
    size -= size % HUGE_PAGE;
    const bool was_mapped = buffer->is_mapped;
    char *data = was_mapped
                     ? mremap(buffer->data, buffer->capacity + PADDING, size, MREMAP_MAYMOVE)
                     : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (data == MAP_FAILED)
        xalloc_die();
    madvise(data, size, MADV_HUGEPAGE);
    if (!was_mapped && buffer->data) {
        memcpy(data, buffer->data, buffer->capacity);
        free(buffer->data);
        memory_release(claim_for(buffer->capacity));
    }
    buffer->is_mapped = true;
    buffer->data = data;
    buffer->capacity = size - PADDING;
}

#else

#define MAPPED_FROM SIZE_MAX
#define grow_mapping(buffer, size) xalloc_die()

#endif

void buffer_grow(struct buffer *buffer, size_t extra) {
    size_t capacity;
    size_t allocation;
    // Growing by half keeps appends linear; the constant gets small buffers going.
    if (ckd_add(&capacity, buffer->len, extra) || ckd_add(&capacity, capacity, 32) ||
        ckd_add(&capacity, capacity, buffer->len / 2) || ckd_add(&allocation, capacity, PADDING))
        xalloc_die();
    // Whole huge pages would be too coarse for a thread with a limit.
    if (buffer->is_mapped || (capacity >= MAPPED_FROM && !memory_limiter)) {
        grow_mapping(buffer, allocation);
    } else {
        if (claim_for(capacity) > 0)
            memory_claim(capacity - claim_for(buffer->capacity));
        buffer->data = xrealloc(buffer->data, allocation);
        buffer->capacity = capacity;
    }
}

void buffer_free(struct buffer *buffer) {
    if (buffer->is_mapped) {
        munmap(buffer->data, buffer->capacity + PADDING);
    } else if (buffer->data) {
        free(buffer->data);
        if (claim_for(buffer->capacity) > 0)
            memory_release(buffer->capacity);
    }
    *buffer = (struct buffer){0};
}

void buffer_append_string(struct buffer *buffer, const char *string) {
    buffer_append(buffer, slice_of(string));
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) {
    for (size_t room = 32;;) {
        va_list copy;
        va_copy(copy, arguments);
        int len = vsnprintf(buffer_reserve(buffer, room), room, format, copy);
        va_end(copy);
        if (len < 0)
            xalloc_die();
        if ((size_t)len < room) {
            buffer->len += (size_t)len;
            return;
        }
        room = (size_t)len + 1;
    }
}

void buffer_printf(struct buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

char *buffer_string(struct buffer *buffer) {
    *buffer_reserve(buffer, 1) = '\0';
    return buffer->data;
}

void buffer_drop(struct buffer *buffer, size_t count) {
    buffer->len -= count;
    if (count > 0 && buffer->len > 0)
        memmove(buffer->data, buffer->data + count, buffer->len);
}

size_t slice_hash(struct slice text) {
    uint64_t hash = text.len;
    for (size_t at = 0; at < text.len; at += sizeof hash) {
        uint64_t word = 0;
        if (text.len - at >= sizeof word)
            memcpy(&word, text.data + at, sizeof word);
        else
            memcpy(&word, text.data + at, text.len - at);
        hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return (size_t)hash;
}
