// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Where a script's output goes. When the last line of a file has no delimiter, it is written
// without one; the delimiter is then owed, and paid if anything more is written there.
#ifndef EXEC_OUTPUT_H
#define EXEC_OUTPUT_H

#include "exec/space.h"
#include "io/text.h"
#include "io/writer.h"

// With --text: how the document being read is saved.
struct style {
    const struct decoder *decoder;
    bool crlf; // in the line last read
    struct buffer encoded;
    struct buffer with_crs;
};

struct output {
    struct writer *writer;
    char delimiter;
    bool owes_delimiter;
    struct style *style; // null without --text
    bool crlf;
};

// Pays what is owed.
void output_settle(struct output *output);

// Writes bytes as they are, whether or not anything is owed.
void output_raw(struct output *output, struct slice text);

// Writes a line. `ends` is its list of line ends (see ends.h), or null.
void output_line(struct output *output, struct slice text, bool terminated, const char *ends);

static inline void output_space(struct output *output, const struct space *space) {
    const struct slice text = space_text(space);
    if (output->owes_delimiter || output->style || !space->terminated) {
        output_line(output, text, space->terminated, space->ends ? space->ends->data : NULL);
        return;
    }
    if (space->storage == STORAGE_READER && text.data[text.len] == output->delimiter)
        writer_lend(output->writer, (struct slice){text.data, text.len + 1});
    else
        writer_put_line(output->writer, text, output->delimiter);
    writer_end_record(output->writer);
}

// Writes whole lines with their delimiters. With `in_reader`, they lie in the reader's block.
void output_lines(struct output *output, struct slice lines, bool in_reader);

// With --text, once the form has been chosen: the bytes for whole lines. They last until the next
// call.
struct slice output_encode_lines(const struct output *output, struct slice lines, bool crlf);

// Writes the space up to its first delimiter.
void output_first_line(struct output *output, const struct space *space);

// With --text: writes the byte-order mark, if there is one and nothing has been written yet.
void output_start_document(struct output *output);

// How many bytes are owed.
size_t output_owed_bytes(const struct output *output);

#endif
