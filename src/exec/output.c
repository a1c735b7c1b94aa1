// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/output.h"

#include "diag.h"
#include "exec/ends.h"
#include "scan.h"

static struct slice encoded(const struct output *output, struct slice text) {
    const struct saved_form *saved = &output->writer->saved;
    struct buffer *bytes = &output->style->encoded;
    bytes->len = 0;
    if (!text_encode(saved->form.encoding, text, bytes))
        diag_fatal(_("%s: the result for line %ju is not valid UTF-8, so it cannot be saved as "
                     "UTF-16"),
                   diag_input_place().name, diag_input_place().line);
    if (saved->is_utf8 && !text_is_utf8(buffer_slice(bytes)))
        diag_fatal(_("%s: the result for line %ju is not valid UTF-8"), diag_input_place().name,
                   diag_input_place().line);
    return buffer_slice(bytes);
}

static void put_encoded(struct output *output, struct slice text) {
    writer_put(output->writer, encoded(output, text));
}

struct slice output_encode_lines(const struct output *output, struct slice lines, bool crlf) {
    struct buffer *with_crs = &output->style->with_crs;
    with_crs->len = 0;
    for (size_t at = 0, len; crlf && at < lines.len; at += len + 1) {
        len = scan_byte(slice_from(lines, at), '\n');
        memcpy(copy_padded(buffer_reserve(with_crs, len + 2), slice_range(lines, at, at + len)),
               (char[]){'\r', '\n'}, 2);
        with_crs->len += len + 2;
    }
    if (crlf)
        lines = buffer_slice(with_crs);
    const struct saved_form *saved = &output->writer->saved;
    return saved->form.encoding == TEXT_8BIT && (!saved->is_utf8 || text_is_utf8(lines))
               ? lines
               : encoded(output, lines);
}

static struct slice delimiter_of(const struct output *output, bool crlf) {
    return crlf && output->delimiter == '\n' ? slice_of("\r\n")
                                             : (struct slice){&output->delimiter, 1};
}

size_t output_owed_bytes(const struct output *output) {
    const size_t unit = output->style && output->writer->saved.form.encoding != TEXT_8BIT ? 2 : 1;
    return output->owes_delimiter ? unit * delimiter_of(output, output->crlf).len : 0;
}

void output_settle(struct output *output) {
    if (!output->owes_delimiter)
        return;
    output->owes_delimiter = false;
    if (output->style)
        put_encoded(output, delimiter_of(output, output->crlf));
    else
        writer_put(output->writer, delimiter_of(output, false));
}

void output_start_document(struct output *output) {
    const struct decoder *decoder = output->style->decoder;
    if (!output->writer->saved.chosen) {
        output->writer->saved = (struct saved_form){
            true, decoder->form,
            decoder->form.encoding == TEXT_8BIT && text_is_checked(decoder->check, decoder->form)};
        writer_put(output->writer, text_mark(decoder->form));
    }
    output->crlf = output->style->crlf;
}

static bool is_crlf(const struct output *output, const char *end) {
    return end && *end != END_AS_USUAL ? *end == END_CRLF : output->crlf;
}

// Returns what is left of `ends`.
static const char *put_in_style(struct output *output, struct slice text, const char *ends) {
    output_start_document(output);
    for (const char *newline; (newline = memchr(text.data, '\n', text.len)) != NULL;) {
        const size_t len = (size_t)(newline - text.data);
        // Text that did not come through a space may still have its CR.
        const bool has_cr = !ends && len > 0 && newline[-1] == '\r';
        put_encoded(output, slice_range(text, 0, len - has_cr));
        put_encoded(output, slice_of(is_crlf(output, ends) ? "\r\n" : "\n"));
        ends = ends ? ends + 1 : NULL;
        text = slice_from(text, len + 1);
    }
    put_encoded(output, text);
    return ends;
}

void output_raw(struct output *output, struct slice text) {
    if (output->style)
        put_in_style(output, text, NULL);
    else
        writer_put(output->writer, text);
}

void output_line(struct output *output, struct slice text, bool terminated, const char *ends) {
    output_settle(output);
    if (output->style) {
        ends = put_in_style(output, text, ends);
        output->crlf = is_crlf(output, ends);
    } else {
        writer_put(output->writer, text);
    }
    output->owes_delimiter = true;
    if (terminated)
        output_settle(output);
    writer_end_record(output->writer);
}

void output_lines(struct output *output, struct slice lines, bool in_reader) {
    output_settle(output);
    if (in_reader)
        writer_lend(output->writer, lines);
    else
        writer_put(output->writer, lines);
    writer_end_record(output->writer);
}

void output_first_line(struct output *output, const struct space *space) {
    const struct slice text = space_text(space);
    const size_t len = scan_byte(text, output->delimiter);
    if (len == text.len) {
        output_space(output, space);
    } else if (space->storage == STORAGE_READER && !output->owes_delimiter) {
        writer_lend(output->writer, slice_range(text, 0, len + 1));
        writer_end_record(output->writer);
    } else {
        output_line(output, slice_range(text, 0, len), true,
                    space->ends ? space->ends->data : NULL);
    }
}
