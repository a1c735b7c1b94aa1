// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/stencil.h"

#include <stdio.h>

#include "scan.h"

bool stencil_add(struct stencil *stencil, struct stencil_part part) {
    if (stencil->count == STENCIL_ROOM)
        return false;
    stencil->parts[stencil->count++] = part;
    return true;
}

bool stencil_extend(struct stencil *stencil, const struct stencil *more) {
    for (size_t i = 0; i < more->count; i++)
        if (!stencil_add(stencil, more->parts[i]))
            return false;
    return true;
}

// Counting in decimal spares the divisions.
struct counter {
    char digits[3 * sizeof(uintmax_t) + PADDING];
    size_t len;
};

static inline void count_up(struct counter *counter) {
    size_t at = counter->len;
    while (at > 0 && counter->digits[at - 1] == '9')
        counter->digits[--at] = '0';
    if (at > 0) {
        counter->digits[at - 1]++;
    } else {
        counter->digits[0] = '1';
        counter->digits[counter->len++] = '0';
    }
}

// Bytes for each line, besides its copies.
static size_t most_added(const struct stencil *stencil) {
    size_t total = 0;
    for (const struct stencil_part *part = stencil->parts; part < stencil->parts + stencil->count;
         part++)
        total += (part->kind == STENCIL_NUMBER ? 3 * sizeof(uintmax_t) : part->text.len) + 1;
    return total;
}

// A move of one size spares a branch on the length.
static inline char *put(char *target, struct slice text) {
    memcpy(target, text.data, PADDING);
    if (text.len > PADDING)
        copy_padded(target + PADDING, slice_from(text, PADDING));
    target[text.len] = '\n';
    return target + text.len + 1;
}

static inline char *put_parts(char *target, const struct stencil *stencil, struct slice line,
                              const struct counter *counter) {
    for (const struct stencil_part *part = stencil->parts; part < stencil->parts + stencil->count;
         part++)
        target = put(target, part->kind == STENCIL_LINE ? line
                             : part->kind == STENCIL_TEXT
                                 ? part->text
                                 : (struct slice){counter->digits, counter->len});
    return target;
}

void stencil_print(const struct stencil *stencil, struct slice lines, uintmax_t number,
                   struct output *output, struct buffer *scratch) {
    enum { CHUNK = 96 * 1024 };
    struct counter counter = {{0}, 0};
    counter.len = (size_t)snprintf(counter.digits, sizeof counter.digits, "%ju", number);
    const size_t added = most_added(stencil);
    size_t ends[SCAN_LIST_ROOM];
    scratch->len = 0;
    for (size_t start = 0, from = 0; start < lines.len;) {
        const size_t count = scan_list(lines, '\n', &from, ends);
        for (size_t i = 0; i < count; start = ends[i++] + 1) {
            const struct slice line = slice_range(lines, start, ends[i]);
            char *target = buffer_reserve(scratch, added + stencil->count * line.len);
            scratch->len += (size_t)(put_parts(target, stencil, line, &counter) - target);
            count_up(&counter);
            if (scratch->len >= CHUNK || ends[i] + 1 == lines.len) {
                output_lines(output, buffer_slice(scratch), false);
                scratch->len = 0;
            }
        }
    }
}
