// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Byte strings: slices that borrow their bytes and buffers that own them.
#ifndef BUFFER_H
#define BUFFER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

// Text in a buffer or a pool is "padded": this many bytes after it can be read, and are ignored.
// That lets copies and scans work in whole vectors with no special case for the tail.
enum { PADDING = 64 };

struct slice {
    const char *data;
    size_t len;
};

// All zeros is an empty buffer.
struct buffer {
    char *data;
    size_t len;
    size_t capacity; // not counting the padding
    bool is_mapped;  // rather than from malloc
};

// Like every function that can grow a buffer, this ends in xalloc_die if memory is refused.
void buffer_grow(struct buffer *buffer, size_t extra);
void buffer_free(struct buffer *buffer);
void buffer_append_string(struct buffer *buffer, const char *string);
void buffer_printf(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

// The contents, followed by a NUL that the length does not count.
char *buffer_string(struct buffer *buffer);

// Removes the first `count` bytes.
void buffer_drop(struct buffer *buffer, size_t count);

// Makes room for `extra` more bytes and returns where they go.
static inline char *buffer_reserve(struct buffer *buffer, size_t extra) {
    if (extra >= buffer->capacity - buffer->len)
        buffer_grow(buffer, extra);
    return buffer->data + buffer->len;
}

static inline void buffer_push(struct buffer *buffer, char byte) {
    *buffer_reserve(buffer, 1) = byte;
    buffer->len++;
}

static inline void buffer_append(struct buffer *buffer, struct slice text) {
    memcpy(buffer_reserve(buffer, text.len), text.data, text.len);
    buffer->len += text.len;
}

// Copies padded text into room that has been reserved, and returns the end of the copy. Short
// pieces take one fixed-size move and no call.
static inline char *copy_padded(char *target, struct slice text) {
    if (text.len <= PADDING / 4)
        memcpy(target, text.data, PADDING / 4);
    else if (text.len <= PADDING)
        memcpy(target, text.data, PADDING);
    else
        memcpy(target, text.data, text.len);
    return target + text.len;
}

static inline void buffer_append_padded(struct buffer *buffer, struct slice text) {
    copy_padded(buffer_reserve(buffer, text.len), text);
    buffer->len += text.len;
}

// The contents. The pointer is never null.
static inline struct slice buffer_slice(struct buffer *buffer) {
    if (!buffer->data)
        buffer_grow(buffer, 0);
    return (struct slice){buffer->data, buffer->len};
}

static inline struct slice slice_of(const char *string) {
    return (struct slice){string, strlen(string)};
}

static inline struct slice slice_range(struct slice text, size_t start, size_t end) {
    return (struct slice){text.data + start, end - start};
}

static inline struct slice slice_between(const char *start, const char *end) {
    return (struct slice){start, (size_t)(end - start)};
}

static inline struct slice slice_from(struct slice text, size_t start) {
    return slice_range(text, start, text.len);
}

static inline bool slice_equal(struct slice a, struct slice b) {
    return a.len == b.len && memcmp(a.data, b.data, a.len) == 0;
}

static inline bool slice_starts(struct slice text, const char *prefix) {
    size_t len = strlen(prefix);
    return text.len >= len && memcmp(text.data, prefix, len) == 0;
}

static inline bool slice_has(struct slice text, char byte) {
    return text.len > 0 && memchr(text.data, byte, text.len) != NULL;
}

// The byte at `index` as an unsigned char, or -1 past the end.
static inline int slice_at(struct slice text, size_t index) {
    return index < text.len ? (unsigned char)text.data[index] : -1;
}

size_t slice_hash(struct slice text);

// Whether `byte`, which may be -1 or NUL, is one of the characters of `list`.
static inline bool one_of(int byte, const char *list) {
    return byte > 0 && strchr(list, byte) != NULL;
}

#endif
