// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "io/holdback.h"

#include <unistd.h>

#include "io/file.h"
#include "minmax.h"

static struct slice unwritten(const struct holdback *holdback) {
    const struct buffer *held = &holdback->held;
    return held->data
               ? (struct slice){held->data + holdback->written, held->len - holdback->written}
               : slice_of("");
}

// Writes the start of what is held.
static bool release(struct holdback *holdback, int fd, size_t count) {
    const struct slice text = slice_range(unwritten(holdback), 0, count);
    holdback->written += count;
    return file_write(fd, text);
}

bool holdback_write(struct holdback *holdback, int fd, struct slice text) {
    if (holdback->unread == UNREAD_NONE)
        return release(holdback, fd, unwritten(holdback).len) && file_write(fd, text);
    if (holdback->written >= holdback->held.len / 2) {
        buffer_drop(&holdback->held, holdback->written);
        holdback->written = 0;
    }
    buffer_append(&holdback->held, text);
    const off_t room = holdback->unread == UNREAD_ALL
                           ? 0
                           : lseek(holdback->reader, 0, SEEK_CUR) - lseek(fd, 0, SEEK_CUR);
    return room <= 0 || release(holdback, fd, (size_t)MIN(room, (off_t)unwritten(holdback).len));
}
