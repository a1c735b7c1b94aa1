// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Writes a unified diff, given the common and the changed lines of a file in order.
#ifndef DIFF_UNIFIED_H
#define DIFF_UNIFIED_H

#include <stdint.h>

#include "diff/display.h"
#include "io/writer.h"

// Set the first four members and zero the rest.
struct unified {
    struct writer *out;
    const char *name;
    struct diff_style style;
    const char *preamble; // or null; it is written before the names, so only if there is a hunk

    size_t hunk_count;
    uintmax_t lines[2]; // so far, on each side
    struct buffer held; // the latest common lines
    size_t held_count;

    bool in_hunk;
    uintmax_t starts[2]; // lines before it
    uintmax_t counts[2];
    struct buffer body;
    bool has_spool; // a file with the start of the body
    int spool;
};

// No text starts or ends in the middle of a line, and PADDING bytes after each can be read.
void unified_add_common(struct unified *diff, struct slice lines);
void unified_add_change(struct unified *diff, struct slice old, struct slice new);

void unified_end(struct unified *diff);

void unified_free(struct unified *diff);

#endif
