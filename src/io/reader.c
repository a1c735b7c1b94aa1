// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// There is no mmap here: a file that shrank while mapped would kill the process.
#include <config.h>

#include "io/reader.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "clock.h"
#include "diag.h"
#include "io/file.h"
#include "minmax.h"
#include "tuning.h"

// Large enough that system calls do not show, small enough to stay in the processor's cache.
enum { BLOCK = 120 * 1024, FIRST_BLOCK = 16 * 1024, TINY_BLOCK = 7 };

static const char NO_TEXT[PADDING];

void reader_open(struct reader *reader, int fd, const char *name, const struct stat *status) {
    if (status)
        reader->status = *status;
    else if (fstat(fd, &reader->status) != 0)
        reader->status = (struct stat){0};
    reader->fd = fd;
    reader->name = name;
    reader->regular = S_ISREG(reader->status.st_mode);
    reader->has_limit = reader->at_end = false;
    reader->error = 0;
    reader->error_hint = NULL;
    reader->taken = 0;
    reader->pauses = reader->paused = false;
    reader->head_len = 0;
    reader->unread = reader->block.data
                         ? slice_from(buffer_slice(&reader->block), reader->block.len)
                         : (struct slice){NO_TEXT, 0};
}

_Noreturn static void fail(const struct reader *reader) {
    diag_warn(_("read error on %s: %s"), reader->name, strerror(reader->error));
    if (reader->error_hint)
        diag_hint("%s", reader->error_hint);
    exit(STATUS_FAILURE);
}

// An error may not come a second time, as when a connection is reset. So one that turns up while
// reading ahead is kept, and stands in for the next read.
static size_t read_or_keep_error(struct reader *reader, char *target, size_t size) {
    if (reader->error == 0) {
        const int64_t start = reader->pauses ? monotonic_time() : 0;
        const ssize_t count = file_read(reader->fd, target, size);
        reader->error = count < 0 ? errno : 0;
        reader->transfer_time += reader->pauses ? monotonic_time() - start : 0;
        // A file may yet grow before the turn of its end comes.
        reader->at_end = count == 0 && !(reader->tentative && reader->regular);
        if (count >= 0)
            return (size_t)count;
    }
    if (!reader->tentative)
        fail(reader);
    return 0;
}

static size_t read_bytes(struct reader *reader, char *target, size_t size) {
    if (reader->tentative && !reader->regular &&
        poll(&(struct pollfd){reader->fd, POLLIN, 0}, 1, 0) <= 0)
        return 0;
    if (!reader->regular && !reader->tentative)
        reader->hooks->before_wait(reader->hooks->context);
    if (reader->has_limit)
        size = (size_t)MIN((off_t)size, MAX(reader->limit - reader->taken, 0));
    const size_t count =
        read_or_keep_error(reader, target, reader->reads_no_further && !reader->regular ? 1 : size);
    if (!reader->regular && reader->taken < FILE_WIDEN_AFTER &&
        reader->taken + (off_t)count >= FILE_WIDEN_AFTER)
        file_widen_pipe(reader->fd);
    reader->taken += (off_t)count;
    for (size_t i = 0; i < count && reader->head_len < sizeof reader->head; i++)
        reader->head[reader->head_len++] = target[i];
    tap_show(reader->tap, (struct slice){target, count});
    return count;
}

static void read_and_decode(struct reader *reader, size_t size) {
    struct buffer *block = &reader->block;
    for (const size_t len = block->len; block->len == len;) {
        // The lines before a fault are delivered first.
        if (reader->decoder->failed && !reader->tentative)
            decoder_report(reader->decoder, reader->name);
        if (reader->at_end || reader->decoder->failed)
            return;
        // The decoder copies its input before it writes, so the two can share the space.
        char *bytes = buffer_reserve(block, size);
        size_t count = read_bytes(reader, bytes, size);
        if (count == 0 && !reader->at_end)
            return;
        decoder_feed(reader->decoder, (struct slice){bytes, count}, reader->at_end, block);
    }
}

// How much of the end of the block to keep: the `unread` bytes, and a few before them so that the
// next read goes to an aligned address. Some processors copy at a third of their speed if the
// target's offset in its page is 1 to 31 bytes beyond the source's, which is 0 for the kernel's
// cache.
static size_t bytes_to_keep(const struct buffer *block, size_t unread) {
    enum { ALIGNMENT = 32 };
    return MIN(block->len, unread + -((uintptr_t)block->data + unread) % ALIGNMENT);
}

static bool fill(struct reader *reader, bool keep_views, size_t size) {
    if (reader->at_end && !reader->decoder)
        return false;
    struct buffer *block = &reader->block;
    const size_t unread = reader->unread.len;
    if (!keep_views || reader->decoder || block->len == 0 || block->len == block->capacity) {
        if (!reader->tentative)
            reader->hooks->before_move(reader->hooks->context);
        buffer_drop(block, block->len - bytes_to_keep(block, unread));
        buffer_reserve(block, size);
    }

    const size_t old_len = block->len;
    if (reader->decoder)
        read_and_decode(reader, size);
    else
        block->len +=
            read_bytes(reader, block->data + old_len, MIN(size, block->capacity - old_len));
    reader->unread = slice_from(buffer_slice(block), old_len - unread);
    reader->delivered += block->len - old_len;
    return block->len > old_len;
}

bool reader_fill(struct reader *reader, bool keep_views) {
    // A slow script has to pause early for threads to help it.
    const size_t size =
        reader->pauses && reader->taken < BLOCK ? FIRST_BLOCK + (size_t)reader->taken : BLOCK;
    return fill(reader, keep_views, tuning.tiny ? TINY_BLOCK : size);
}

// The length of the lines that start within the first `size` bytes, if something follows them; or
// 0.
static size_t lines_to_hand_off(const struct reader *reader, size_t size) {
    const struct slice text =
        slice_range(reader->unread, 0, reader->unread.len - (reader->unread.len > 0));
    const size_t least = MIN(size, text.len);
    const size_t end = least + scan_byte(slice_from(text, least), reader->delimiter);
    return end < text.len ? end + 1
                          : scan_past_last(slice_range(text, 0, least), reader->delimiter);
}

// Goes on in another block, which gets the unread text.
static void move_to_block(struct reader *reader, struct buffer *block) {
    const struct slice unread = reader->unread;
    const struct buffer own = reader->block;
    reader->block = *block;
    reader->block.len = 0;
    *block = own;
    buffer_append(&reader->block, unread);
    reader->unread = buffer_slice(&reader->block);
}

static bool can_hand_off(const struct reader *reader, size_t size) {
    return reader->unread.len >= size && lines_to_hand_off(reader, size) > 0;
}

// The text is read straight into `block`, which is in the caller's cache.
bool reader_hand_off(struct reader *reader, size_t size, size_t longest, struct buffer *block,
                     struct slice *lines) {
    move_to_block(reader, block);
    reader->tentative = true;
    while (!can_hand_off(reader, size) && reader->unread.len < longest &&
           fill(reader, false,
                reader->unread.len < size ? size - reader->unread.len
                                          : MAX(size, reader->unread.len / 4)))
        continue;
    reader->tentative = false;
    const size_t len = lines_to_hand_off(reader, size);
    *lines = slice_range(reader->unread, 0, len < size / 8 ? 0 : len);
    reader->unread = slice_from(reader->unread, lines->len);
    move_to_block(reader, block);
    return lines->len > 0;
}

bool reader_take_line_slowly(struct reader *reader, struct slice *line) {
    reader->paused =
        reader->pauses && !reader->paused && !reader->at_end && reader->taken >= reader->pause_from;
    if (reader->paused)
        return false;
    size_t len = reader->unread.len;
    while (len == reader->unread.len && reader_fill(reader, false))
        len += scan_byte(slice_from(reader->unread, len), reader->delimiter);
    *line = slice_range(reader->unread, 0, MIN(len + 1, reader->unread.len));
    reader->unread = slice_from(reader->unread, line->len);
    return line->len > 0;
}

void reader_give_back(struct reader *reader) {
    const struct decoder *decoder = reader->decoder;
    struct buffer encoded = {0};
    size_t count = reader->unread.len;
    if (decoder && text_encode(decoder->form.encoding, reader->unread, &encoded))
        count = encoded.len + decoder->pending.len;
    buffer_free(&encoded);
    count += reader->handed_off;
    if (count > 0 && lseek(reader->fd, -(off_t)count, SEEK_CUR) >= 0) {
        reader->unread = slice_from(reader->unread, reader->unread.len);
        reader->at_end = false;
        if (decoder)
            reader->decoder->pending.len = 0;
    }
}

void reader_release_block(struct reader *reader) {
    if (!reader->at_end || reader->unread.len > 0 || !reader->hooks)
        return;
    reader->hooks->before_move(reader->hooks->context);
    reader_free(reader);
    reader->unread = buffer_slice(&reader->block);
}

void reader_free(struct reader *reader) {
    buffer_free(&reader->block);
}
