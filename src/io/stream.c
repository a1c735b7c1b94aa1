// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "io/stream.h"

#include <unistd.h>

#include "chars.h"

struct decoder stream_decoder(struct stream_settings settings) {
    return (struct decoder){
        .check = locale.encoding == ENCODING_UTF8 ? CHECK_ALWAYS : CHECK_IF_MARKED,
        .guess_utf16 = settings.delimiter != '\0',
    };
}

void stream_open(struct stream *stream, struct stream_settings settings,
                 const struct reader_hooks *hooks, int fd, const char *name,
                 const struct stat *status) {
    struct reader *reader = &stream->reader;
    reader->hooks = hooks;
    reader->delimiter = settings.delimiter;
    reader->reads_no_further = settings.reads_no_further;
    reader->decoder = settings.text ? &stream->decoder : NULL;
    decoder_free(&stream->decoder);
    stream->decoder = stream_decoder(settings);
    reader_open(reader, fd, name, status);
}

void stream_free(struct stream *stream) {
    reader_free(&stream->reader);
    decoder_free(&stream->decoder);
}

struct stream *standard_input_stream(struct standard_input *input) {
    if (!input->stream.reader.hooks)
        stream_open(&input->stream, input->settings, input->hooks, STDIN_FILENO, "stdin", NULL);
    return &input->stream;
}

void standard_input_give_back(struct standard_input *input) {
    if (input->stream.reader.hooks)
        reader_give_back(&input->stream.reader);
}
