// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Taking lines from whoever runs the executor. They come in readers, one after another; what those
// read, and what happens between two of them, is no concern of the executor.
#ifndef EXEC_INPUT_H
#define EXEC_INPUT_H

#include "diag.h"
#include "exec/output.h"
#include "io/reader.h"

// Both are called when the reader has no more.
struct line_source {
    bool (*advance)(void *context);  // gives the input its next reader; false if there is none
    bool (*has_more)(void *context); // whether a line follows that $ has to wait for
    void *context;
};

struct input {
    struct reader *reader;
    struct input_place place; // the source sets the name, and may set the line back
    bool is_stdin;
    char delimiter;
    size_t reader_count; // so far
    struct line_source source;
    struct style *style; // null without --text
    struct reader empty; // stands in while there is no other
};

void input_init(struct input *input, char delimiter, struct line_source source,
                struct style *style);
void input_free(struct input *input);

// `reader` may be null.
void input_set_reader(struct input *input, struct reader *reader);

bool input_read_slowly(struct input *input, struct space *pattern_space, bool append);

// Reads the next line into the pattern space, or onto its end. False if there is none.
static inline bool input_read(struct input *input, struct space *pattern_space, bool append) {
    struct reader *reader = input->reader;
    const struct slice line = {reader->unread.data, scan_byte(reader->unread, input->delimiter)};
    if (line.len == reader->unread.len || pattern_space->ends)
        return input_read_slowly(input, pattern_space, append);
    reader->unread = slice_from(reader->unread, line.len + 1);
    if (append)
        space_append(pattern_space, input->delimiter, line, true);
    else
        space_view(pattern_space, line);
    pattern_space->terminated = true;
    input->place.line++;
    return true;
}

static inline bool input_is_last(struct input *input) {
    return !reader_has_more(input->reader) && !input->source.has_more(input->source.context);
}

#endif
