// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The diff between a file and its new text, made as that text arrives. Only a window of each is
// in memory, so the size of the file does not matter.
#ifndef DIFF_STREAM_H
#define DIFF_STREAM_H

#include <sys/types.h>

#include "diff/linediff.h"
#include "diff/unified.h"
#include "io/text.h"

// What has not been dealt with yet.
struct diff_queue {
    struct buffer text;
    size_t start;
    struct decoder decoder;
    bool ended;
};

// Set the first four members and zero the rest.
struct diff_stream {
    struct unified unified;
    int old_fd;
    off_t old_offset; // of the first byte that is not in the queue
    bool decodes;     // both texts are documents, to be shown in UTF-8

    struct diff_queue queues[2];
    size_t agreed; // bytes at the start of both that are equal
};

// `progress` is how far the old file had been used when this much of the new text was complete.
void diff_stream_add(struct diff_stream *stream, struct slice text, off_t progress);

// Returns whether there was no difference.
bool diff_stream_end(struct diff_stream *stream, off_t old_size);

void diff_stream_free(struct diff_stream *stream);

#endif
