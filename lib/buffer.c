#include <config.h>

#include "buffer.h"

#include <stdckdint.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef MADV_HUGEPAGE
#include <malloc.h>
#endif

#include "xalloc.h"

// Filling a large buffer is mostly page faults, unless its pages are huge. The advice is given
// for whole pages, so that the allocation stays one mapping that realloc can move.
static void prefer_huge_pages(char *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    enum { WORTH_IT = 4 * 1024 * 1024 };
    if (size >= WORTH_IT) {
        const size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        madvise(memory - lead, malloc_usable_size(memory) + lead, MADV_HUGEPAGE);
    }
#endif
    (void)memory;
    (void)size;
}

void buffer_grow(struct buffer *buffer, size_t extra) {
    size_t capacity;
    size_t allocation;
    // Growing by half keeps appends linear; the constant gets small buffers going.
    if (ckd_add(&capacity, buffer->len, extra) || ckd_add(&capacity, capacity, 32) ||
        ckd_add(&capacity, capacity, buffer->len / 2) || ckd_add(&allocation, capacity, PADDING))
        xalloc_die();
    buffer->data = xrealloc(buffer->data, allocation);
    buffer->capacity = capacity;
    prefer_huge_pages(buffer->data, allocation);
}

void buffer_free(struct buffer *buffer) {
    free(buffer->data);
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
