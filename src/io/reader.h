// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Reads a file in large blocks and hands out its lines as views into them.
#ifndef IO_READER_H
#define IO_READER_H

#include <sys/stat.h>

#include "io/tap.h"
#include "io/text.h"
#include "scan.h"

// How a reader warns its owner.
struct reader_hooks {
    void (*before_move)(void *context); // the views handed out are about to become invalid
    void (*before_wait)(void *context); // the next read may block
    void *context;
};

// Set the first three members and zero the rest. One reader may serve many files in turn.
struct reader {
    const struct reader_hooks *hooks;
    char delimiter;
    bool reads_no_further; // take nothing from a pipe beyond the line that is asked for

    int fd;
    const char *name;
    struct stat status; // when it was opened; all zeros if that is not known
    bool regular;
    bool has_limit;
    off_t limit; // of `taken`; the file counts as ending there
    bool at_end;
    int error;               // a value of errno that reading ahead has met, or 0
    const char *error_hint;  // follows the message of a read error; may be null
    char head[2];            // the file's first bytes
    struct decoder *decoder; // optional
    struct tap tap;

    struct slice unread;
    struct buffer block;
    uintmax_t delivered; // bytes put in the block, over the reader's whole life
    off_t taken;         // bytes read from this file
    size_t head_len;
    int64_t transfer_time; // in nanoseconds, over its whole life

    // Once so much has been taken, a reader that pauses gives no line whenever it is about to read.
    bool pauses;
    off_t pause_from;
    bool paused;       // that is why it gave none; the next call goes on
    bool tentative;    // an error or a wait is left to a later read
    size_t handed_off; // bytes that count as unread, but are elsewhere
};

// `status` is the file's, or null if that is not at hand.
void reader_open(struct reader *reader, int fd, const char *name, const struct stat *status);

bool reader_take_line_slowly(struct reader *reader, struct slice *line);

// The next line, with its delimiter if it has one. False at the end of the file.
static inline bool reader_take_line(struct reader *reader, struct slice *line) {
    size_t len = scan_byte(reader->unread, reader->delimiter);
    if (len == reader->unread.len)
        return reader_take_line_slowly(reader, line);
    *line = slice_range(reader->unread, 0, len + 1);
    reader->unread = slice_from(reader->unread, len + 1);
    return true;
}

// Reads one more block. False at the end of the file.
bool reader_fill(struct reader *reader, bool keep_views);

static inline bool reader_has_more(struct reader *reader) {
    return reader->unread.len > 0 || reader_fill(reader, true);
}

static inline bool reader_saw_utf16_mark(const struct reader *reader) {
    return text_has_utf16_mark((struct slice){reader->head, reader->head_len});
}

// Of a regular file when it was opened, or 0.
static inline off_t reader_size(const struct reader *reader) {
    return reader->regular ? reader->status.st_size : 0;
}

// Where the unread text starts, in a count that never goes back.
static inline uintmax_t reader_position(const struct reader *reader) {
    return reader->delivered - reader->unread.len;
}

// About how far into the file the lines have been handed out.
static inline off_t reader_file_progress(const struct reader *reader) {
    return reader->taken - (off_t)(reader->unread.len + reader->handed_off);
}

// Where possible, leaves the file offset just after the last line taken.
void reader_give_back(struct reader *reader);

// Moves about `size` bytes of whole `lines`, with more to follow, into `block`. False if that would
// take a wait, a line of over `longest` bytes, or the last line. No hook is called, so there must
// be no views.
bool reader_hand_off(struct reader *reader, size_t size, size_t longest, struct buffer *block,
                     struct slice *lines);

// Frees the block if the file has been read to its end.
void reader_release_block(struct reader *reader);

void reader_free(struct reader *reader);

#endif
