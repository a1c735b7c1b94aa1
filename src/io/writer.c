// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "io/writer.h"

#include <errno.h>
#include <unistd.h>

#include "clock.h"
#include "diag.h"
#include "io/file.h"
#include "tuning.h"

enum { LIMIT = 64 * 1024, TINY_LIMIT = 5 };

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

// Writes as much as is safe of what is held and then of `text`, and holds the rest. On failure
// errno says why. With UNREAD_NONE this is safe in a signal handler.
static bool holdback_write(struct holdback *holdback, int fd, struct slice text) {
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

// An exit handler takes no argument.
static const struct writers *saved_at_exit;

// A failure here goes unreported: the program is already exiting with an error.
static void save_output_at_exit(void) {
    for (struct writer *writer = saved_at_exit ? saved_at_exit->newest : NULL; writer;
         writer = writer->older) {
        const struct slice pending = {writer->pending.data, writer->pending.len};
        writer->holdback.unread = UNREAD_NONE;
        if (writer->fd != WRITER_NO_FILE && holdback_write(&writer->holdback, writer->fd, pending))
            file_write(writer->fd, writer->lent);
    }
}

void writers_save_at_exit(const struct writers *writers) {
    diag_at_exit(save_output_at_exit);
    saved_at_exit = writers;
}

void writer_open(struct writer *writer, struct writers *owner, int fd, const char *name) {
    *writer = (struct writer){.limit = tuning.tiny ? TINY_LIMIT : LIMIT,
                              .fd = fd,
                              .name = name,
                              .owner = owner,
                              .older = owner->newest};
    owner->newest = writer;
}

// GNU oddity: the wording is what stdio's buffering would have led to. It does not go by the size
// of our own write, which depends on the threads and shortcuts.
_Noreturn static void report_failure(const struct writer *writer, size_t len) {
    if (errno == EBADF && writer->fd == STDOUT_FILENO)
        diag_fatal(_("couldn't close %s: %s"), writer->name, diag_reason());
    if ((writer->prompt ? len : writer->emitted + writer->waiting) <= STDIO_BUFFER)
        diag_fatal(_("couldn't flush %s: %s"), writer->name, diag_reason());
    diag_fatal(diag_plural("couldn't write %zu item to %s: %s",
                           "couldn't write %zu items to %s: %s", STDIO_BUFFER),
               (size_t)STDIO_BUFFER, writer->name, diag_reason());
}

static void emit(struct writer *writer, struct slice text) {
    const int64_t start = text.len > STDIO_BUFFER ? monotonic_time() : 0;
    const bool was_little = writer->emitted < FILE_WIDEN_AFTER;
    writer->emitted += text.len;
    tap_show(writer->tap, text);
    if (writer->fd != WRITER_NO_FILE && !holdback_write(&writer->holdback, writer->fd, text))
        report_failure(writer, text.len);
    writer->owner->transfer_time += start > 0 ? monotonic_time() - start : 0;
    if (writer->fd == STDOUT_FILENO && was_little && writer->emitted >= FILE_WIDEN_AFTER)
        file_widen_pipe(writer->fd);
}

static void emit_pending(struct writer *writer) {
    struct slice text = {writer->pending.data, writer->pending.len};
    writer->pending.len = 0;
    if (text.len > 0)
        emit(writer, text);
}

static void take(struct writer *writer, struct slice text) {
    const bool large = text.len >= writer->limit / 2;
    writer->waiting = text.len;
    if (large || text.len > writer->limit - writer->pending.len)
        emit_pending(writer);
    writer->waiting = 0;
    if (large)
        emit(writer, text);
    else
        buffer_append(&writer->pending, text);
}

void writer_settle_slowly(struct writer *writer) {
    struct slice lent = writer->lent;
    writer->lent.len = 0;
    if (lent.len > 0)
        take(writer, lent);
}

void writer_put_slowly(struct writer *writer, struct slice text) {
    writer_settle(writer);
    take(writer, text);
}

void writer_flush(struct writer *writer) {
    writer_settle(writer);
    if (!writer->holds)
        emit_pending(writer);
}

void writer_hold(struct writer *writer) {
    writer->holds = true;
    writer->limit = SIZE_MAX;
}

void writer_swap_held(struct writer *writer, struct buffer *other) {
    writer_settle(writer);
    const struct buffer held = writer->pending;
    writer->pending = *other;
    writer->pending.len = 0;
    *other = held;
}

void writer_put_aside(struct writer *writer, struct slice text) {
    const struct tap tap = writer->tap;
    if (tap.show)
        writer_flush(writer);
    writer->tap = (struct tap){0};
    writer_put(writer, text);
    if (tap.show)
        writer_flush(writer);
    writer->tap = tap;
}

void writers_settle(const struct writers *writers) {
    for (struct writer *writer = writers->newest; writer; writer = writer->older)
        writer_settle(writer);
}

void writers_flush(const struct writers *writers) {
    for (struct writer *writer = writers->newest; writer; writer = writer->older)
        writer_flush(writer);
}

void writer_finish(struct writer *writer) {
    writer->holdback.unread = UNREAD_NONE;
    writer_flush(writer);
    if (!holdback_write(&writer->holdback, writer->fd, slice_of("")))
        report_failure(writer, writer->holdback.held.len);
    writer_discard(writer);
}

void writer_discard(struct writer *writer) {
    buffer_free(&writer->pending);
    buffer_free(&writer->holdback.held);
    struct writer **link = &writer->owner->newest;
    while (*link != writer)
        link = &(*link)->older;
    *link = writer->older;
    writer->owner = NULL;
}

void writer_close(struct writer *writer) {
    writer_finish(writer);
    if (!file_close(writer->fd))
        diag_fatal(_("couldn't close %s: %s"), writer->name, diag_reason());
}

void write_and_close_stdout(struct slice text) {
    struct writer writer;
    struct writers owner = {0};
    writer_open(&writer, &owner, STDOUT_FILENO, "stdout");
    writer_put(&writer, text);
    writer_close(&writer);
}
