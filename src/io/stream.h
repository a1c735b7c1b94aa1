// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A file being read: as bytes, or with --text as a document.
#ifndef IO_STREAM_H
#define IO_STREAM_H

#include "io/reader.h"

struct stream_settings {
    char delimiter;
    bool reads_no_further; // take nothing from a pipe beyond the line that is asked for
    bool text;
};

// All zeros at first. One stream may serve many files in turn.
struct stream {
    struct reader reader;
    struct decoder decoder;
};

// A decoder as --text reads with.
struct decoder stream_decoder(struct stream_settings settings);

// See reader_open.
void stream_open(struct stream *stream, struct stream_settings settings,
                 const struct reader_hooks *hooks, int fd, const char *name,
                 const struct stat *status);

void stream_free(struct stream *stream);

// Standard input, which the input files and the script may share. It is opened on first use.
struct standard_input {
    struct stream_settings settings;
    const struct reader_hooks *hooks;
    struct stream stream;
};

struct stream *standard_input_stream(struct standard_input *input);

// Where possible, leaves its offset just after the last line taken.
void standard_input_give_back(struct standard_input *input);

#endif
