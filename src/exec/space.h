// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The pattern space and the hold space. Until its text is changed, a space is only a view of
// bytes that lie elsewhere, usually in the reader's block.
#ifndef EXEC_SPACE_H
#define EXEC_SPACE_H

#include "match/text/subject.h"

enum storage {
    STORAGE_OWN,    // somewhere in `store`
    STORAGE_READER, // valid until the reader moves its block
    STORAGE_TWIN,   // in the other space's store, until that changes
};

struct space {
    struct subject subject;
    enum storage storage;
    bool terminated;   // is written with a delimiter after it
    uintmax_t version; // changes whenever the text does
    struct buffer store;
    struct space *twin;
    struct buffer *ends; // with --text only; see ends.h
};

static inline struct slice space_text(const struct space *space) {
    return space->subject.text;
}

// Both start empty.
void spaces_init(struct space spaces[2], bool track_ends);
void spaces_free(struct space spaces[2]);

// Makes the space a view of a line in the reader's block.
static inline void space_view(struct space *space, struct slice line) {
    subject_set(&space->subject, line);
    space->storage = STORAGE_READER;
    space->version++;
}

// Copies the text if it is in the reader's block.
void space_leave_reader(struct space *space);

void space_clear(struct space *space);

// Appends `delimiter` and padded `text`. With `in_reader`, the text is in the reader's block.
void space_append(struct space *space, char delimiter, struct slice text, bool in_reader);

// These two take from the other space.
void space_assign(struct space *space);
void space_join(struct space *space, char delimiter);

// Removes the first `count` bytes.
void space_drop_front(struct space *space, size_t count);

// Puts padded `text` in the place of the bytes in `range`.
void space_splice(struct space *space, size_t start, size_t end, struct slice text);

// Takes the contents of `text`, whose first `kept` bytes are unchanged, and leaves that buffer
// with other memory.
void space_adopt(struct space *space, struct buffer *text, size_t kept);

// With --text: loads or appends a line of the input, and notes how it ended.
void space_take_document_line(struct space *space, struct slice line, char delimiter, bool append);

#endif
