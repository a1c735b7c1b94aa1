// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/approval.h"

#include <unistd.h>

#include "diag.h"
#include "io/file.h"

_Noreturn static void fail(const struct document *document) {
    diag_fatal(_("couldn't edit %s: %s"), document->name, diag_reason());
}

// UTF-16 has to be decoded before it can be cut into lines, and a byte-order mark has to stay at
// the start whichever lines are accepted.
static bool needs_decoding(const struct document *document) {
    const struct text_form form = document->stream->decoder.form;
    return document->stream->reader.decoder && (form.encoding != TEXT_8BIT || form.marked);
}

static struct buffer read_text(const struct document *document, int fd) {
    struct buffer bytes = {0};
    if (lseek(fd, 0, SEEK_SET) != 0 || !file_read_rest(fd, &bytes))
        fail(document);
    if (!needs_decoding(document))
        return bytes;
    const struct text_form form = document->stream->decoder.form;
    struct decoder decoder = {.detected = true, .form = form};
    struct buffer text = {0};
    decoder_feed(&decoder, slice_from(buffer_slice(&bytes), MIN(text_mark(form).len, bytes.len)),
                 true, &text);
    if (decoder.failed)
        decoder_report(&decoder, document->name);
    decoder_free(&decoder);
    buffer_free(&bytes);
    return text;
}

static void write_text(const struct document *document, int fd, struct slice text) {
    struct buffer bytes = {0};
    if (needs_decoding(document)) {
        const struct text_form form = document->stream->decoder.form;
        buffer_append(&bytes, text_mark(form));
        (void)text_encode(form.encoding, text, &bytes); // whole decoded lines are valid
        text = buffer_slice(&bytes);
    }
    if (lseek(fd, 0, SEEK_SET) != 0 || ftruncate(fd, 0) != 0 || !file_write(fd, text))
        fail(document);
    buffer_free(&bytes);
}

// The executor counts from the start of the stream and of the file, but these from that of the
// decoded text. In UTF-16 one offset does not follow from the other.
static struct origins take_origins(struct approval *approval, const struct document *document) {
    const struct text_form form = needs_decoding(document) ? document->stream->decoder.form
                                                           : (struct text_form){TEXT_8BIT, false};
    struct origin *all = (void *)approval->origins.data;
    const size_t count = form.encoding == TEXT_8BIT ? approval->origins.len / sizeof *all : 0;
    for (size_t i = 0; i < count; i++)
        all[i] = (struct origin){all[i].lines - approval->lines_before,
                                 all[i].bytes - MIN(all[i].bytes, text_mark(form).len)};
    return (struct origins){all, count};
}

struct hunk_verdict approve_edit(struct approval *approval, const struct document *document,
                                 int result) {
    struct buffer old = read_text(document, document->stream->reader.fd);
    struct buffer new = read_text(document, result);
    struct buffer accepted = {0};
    const struct hunk_verdict verdict =
        confirm_hunks(&approval->dialogue, document->name,
                      (struct slice[]){buffer_slice(&old), buffer_slice(&new)},
                      take_origins(approval, document), &accepted);
    if (verdict.accepted > 0 && verdict.accepted < verdict.offered.count)
        write_text(document, result, buffer_slice(&accepted));
    buffer_free(&old);
    buffer_free(&new);
    buffer_free(&accepted);
    return verdict;
}
