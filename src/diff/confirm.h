// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Asking a person, hunk by hunk, which of the changes to a text are to be made.
#ifndef DIFF_CONFIRM_H
#define DIFF_CONFIRM_H

#include "diff/display.h"
#include "diff/parts.h"
#include "io/writer.h"

struct dialogue {
    int answers; // a terminal
    struct writer questions;
    struct diff_style style;
    bool has_quit;
    bool accepts_all; // in all the remaining files
};

// Exits with a message if there is no terminal.
void dialogue_open(struct dialogue *dialogue, struct writers *owner, bool colour, bool hides_cr);

void dialogue_close(struct dialogue *dialogue);

struct hunk_verdict {
    struct hunks offered; // with their answers; the caller frees them
    size_t accepted;
};

// Appends to `result` the old text with the accepted changes. Both texts are padded.
struct hunk_verdict confirm_hunks(struct dialogue *dialogue, const char *name,
                                  const struct slice texts[2], struct origins origins,
                                  struct buffer *result);

#endif
