// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The output of a, r and R, which waits until the next line is read.
#ifndef EXEC_APPEND_H
#define EXEC_APPEND_H

#include "exec/files.h"

// All zeros is an empty queue.
struct append_queue {
    struct buffer entries; // of a type that only append.c needs to know
    struct buffer lines;   // that R has read
};

void append_text(struct append_queue *queue, struct slice text);
void append_file(struct append_queue *queue, const char *name);
void append_line(struct append_queue *queue, struct files *files, const struct script_file *file);

static inline bool append_is_pending(const struct append_queue *queue) {
    return queue->entries.len > 0;
}

void append_flush(struct append_queue *queue, struct files *files, struct output *output);

void append_free(struct append_queue *queue);

#endif
