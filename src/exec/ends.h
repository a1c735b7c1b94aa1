// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// With --text the script sees lines without their CR. So that an untouched line gets back its
// own line end, even in a file that mixes them, each space keeps a list of them: one byte for
// each newline in its text, and one for what follows the text.
#ifndef EXEC_ENDS_H
#define EXEC_ENDS_H

#include "buffer.h"

enum line_end {
    END_AS_USUAL, // a new line, which ends like the line last read
    END_LF,
    END_CRLF,
};

// For an empty text.
void ends_reset(struct buffer *ends);

// Appends a line of input to `out` without its delimiter and without a CR before any newline,
// and the list for it to `ends`.
void ends_strip(struct buffer *ends, struct slice line, char delimiter, struct buffer *out);

// Turns the list for `old` into one for `new`.
void ends_follow_edit(struct buffer *ends, struct slice old, struct slice new);

#endif
