// Reads a file in large blocks and hands out its lines as views into them.
#ifndef IO_READER_H
#define IO_READER_H

#include <sys/types.h>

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
    bool frugal; // take nothing from a pipe beyond the line that is asked for

    int fd;
    const char *name;
    bool regular;
    bool directory;
    bool at_end;
    char head[2];            // the file's first bytes
    struct decoder *decoder; // optional
    struct tap tap;

    struct slice unread;
    struct buffer block;
    uintmax_t delivered; // bytes put in the block, over the reader's whole life
    off_t taken;         // bytes read from this file
    size_t head_len;
};

void reader_open(struct reader *reader, int fd, const char *name);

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

// Where the unread text starts, in a count that never goes back.
static inline uintmax_t reader_position(const struct reader *reader) {
    return reader->delivered - reader->unread.len;
}

// About how far into the file the lines have been handed out.
static inline off_t reader_file_progress(const struct reader *reader) {
    return reader->taken - (off_t)reader->unread.len;
}

// Where possible, leaves the file offset just after the last line taken.
void reader_give_back(struct reader *reader);

// Frees the block if the file has been read to its end.
void reader_release_block(struct reader *reader);

void reader_free(struct reader *reader);

#endif
