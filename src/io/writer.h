// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Buffered output. A failed write ends the program with a message.
#ifndef IO_WRITER_H
#define IO_WRITER_H

#include <sys/stat.h>

#include "io/tap.h"
#include "io/text.h"
#include "minmax.h"

enum { WRITER_NO_FILE = -1, STDIO_BUFFER = 4096 };

// With --text: the form that a destination has taken, with its first text.
struct saved_form {
    bool chosen;
    struct text_form form;
    bool is_utf8; // and has to stay so
};

// How much of the file has yet to be read as input, and so must not be overwritten.
enum unread_part {
    UNREAD_NONE,
    UNREAD_REST, // from the offset of `reader` on
    UNREAD_ALL,
};

// For a file that is still being read, as in  sed '1i header' f 1<>f.  The output may get ahead of
// the input there, so what would overwrite unread text is held back in memory.
// All zeros holds nothing back.
struct holdback {
    enum unread_part unread;
    int reader; // a descriptor of the file
    struct buffer held;
    size_t written; // of `held`
};

struct writer {
    struct buffer pending;
    struct slice lent; // comes after `pending`
    size_t limit;      // of `pending`
    bool prompt;       // writer_end_record flushes
    bool holds;
    uintmax_t emitted; // bytes that have been given to the system
    size_t waiting;    // bytes that do not fit, while `pending` is being written to make room
    int fd;
    const char *name;
    struct stat status; // when it was opened, if its owner has asked; otherwise all zeros
    struct tap tap;     // comes first, and may give the writer its descriptor
    struct holdback holdback;
    struct saved_form saved;
    struct writers *owner;
    struct writer *older;
};

// The writers that one thread has open. All zeros is none.
struct writers {
    struct writer *newest;
    int64_t transfer_time; // in nanoseconds, for the large writes
};

// From now on, if the program exits, what these have buffered is written. Null undoes that.
void writers_save_at_exit(const struct writers *writers);

// With WRITER_NO_FILE for `fd`, the output goes only to the tap.
void writer_open(struct writer *writer, struct writers *owner, int fd, const char *name);

void writer_put_slowly(struct writer *writer, struct slice text);

static inline void writer_put(struct writer *writer, struct slice text) {
    if (writer->lent.len == 0 && text.len <= writer->limit - writer->pending.len)
        buffer_append(&writer->pending, text);
    else
        writer_put_slowly(writer, text);
}

void writer_settle_slowly(struct writer *writer);

// Lets go of what was lent, which is padded.
static inline void writer_settle(struct writer *writer) {
    enum { SHORT = 2 * PADDING };
    const struct slice lent = writer->lent;
    struct buffer *pending = &writer->pending;
    if (lent.len > SHORT || pending->len + SHORT > MIN(pending->capacity, writer->limit)) {
        writer_settle_slowly(writer);
    } else if (lent.len > 0) {
        // Two overlapping moves of a fixed size spare a branch on the length.
        const size_t second = lent.len > PADDING ? PADDING : 0;
        memcpy(pending->data + pending->len, lent.data, PADDING);
        memcpy(pending->data + pending->len + second, lent.data + second, PADDING);
        pending->len += lent.len;
        writer->lent.len = 0;
    }
}

// Writes padded text and one more byte.
static inline void writer_put_line(struct writer *writer, struct slice text, char end) {
    if (writer->lent.len > 0)
        writer_settle(writer);
    if (text.len < writer->limit - writer->pending.len) {
        buffer_append_padded(&writer->pending, text);
        writer->pending.data[writer->pending.len++] = end;
    } else {
        writer_put_slowly(writer, text);
        writer_put(writer, (struct slice){&end, 1});
    }
}

// Writes text that will stay as it is until writer_settle. Neighbouring pieces leave as one,
// and if that grows large it is never copied.
static inline void writer_lend(struct writer *writer, struct slice text) {
    if (writer->lent.len > 0 && writer->lent.data + writer->lent.len == text.data) {
        writer->lent.len += text.len;
        return;
    }
    if (writer->lent.len > 0)
        writer_settle(writer);
    writer->lent = text;
}

// How many bytes it has been given.
static inline uintmax_t writer_position(const struct writer *writer) {
    return writer->emitted + writer->pending.len + writer->lent.len;
}

void writer_flush(struct writer *writer);

// Marks a point at which someone who is waiting for the output should have it.
static inline void writer_end_record(struct writer *writer) {
    if (writer->prompt)
        writer_flush(writer);
}

// Makes a writer keep all its output in memory.
void writer_hold(struct writer *writer);

// Gives what it has kept in exchange for other memory.
void writer_swap_held(struct writer *writer, struct buffer *other);

// Writes text that the tap does not see.
void writer_put_aside(struct writer *writer, struct slice text);

// These act on every open writer, the newest first.
void writers_settle(const struct writers *writers);
void writers_flush(const struct writers *writers);

// Flushes and frees the writer, and leaves the descriptor open.
void writer_finish(struct writer *writer);

// The same without flushing.
void writer_discard(struct writer *writer);

// Flushes and frees the writer, and closes the descriptor.
void writer_close(struct writer *writer);

// Writes `text` on standard output and closes it.
void write_and_close_stdout(struct slice text);

#endif
