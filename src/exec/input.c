// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/input.h"

#include "exec/ends.h"

void input_init(struct input *input, char delimiter, struct line_source source,
                struct style *style) {
    *input = (struct input){.place.name = "-",
                            .delimiter = delimiter,
                            .source = source,
                            .style = style,
                            .empty.at_end = true};
    input->empty.unread = buffer_slice(&input->empty.block);
    input->reader = &input->empty;
}

void input_free(struct input *input) {
    reader_free(&input->empty);
}

void input_set_reader(struct input *input, struct reader *reader) {
    input->reader = reader ? reader : &input->empty;
    input->reader_count++;
}

static void take_document_line(const struct input *input, struct space *pattern_space,
                               struct slice line, bool append) {
    space_take_document_line(pattern_space, line, input->delimiter, append);
    // With -z the last entry is not for a newline.
    const struct slice ends = buffer_slice(pattern_space->ends);
    const int end = slice_at(ends, ends.len - (input->delimiter == '\n' ? 1 : 2));
    if (end == END_LF || end == END_CRLF)
        input->style->crlf = end == END_CRLF;
}

bool input_read_slowly(struct input *input, struct space *pattern_space, bool append) {
    if (!append)
        space_clear(pattern_space); // so that it is not saved when the block moves
    struct slice line;
    while (!reader_take_line(input->reader, &line))
        if (!input->source.advance(input->source.context))
            return false;

    pattern_space->terminated = line.data[line.len - 1] == input->delimiter;
    const struct slice text = slice_range(line, 0, line.len - pattern_space->terminated);
    if (pattern_space->ends)
        take_document_line(input, pattern_space, line, append);
    else if (append)
        space_append(pattern_space, input->delimiter, text, true);
    else
        space_view(pattern_space, text);
    input->place.line++;
    return true;
}
