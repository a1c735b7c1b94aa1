// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One line of a diff as a person is shown it.
#ifndef DIFF_DISPLAY_H
#define DIFF_DISPLAY_H

#include "diff/linediff.h"

// All zeros is the bytes as they are, which is what patch needs.
struct diff_style {
    bool colour;
    bool escapes;  // control characters, which could hide a change on a terminal
    bool hides_cr; // at the end of a line, unless that is what changes
    bool abridges; // a very long line, to the parts around its changes
};

// The lines have their newlines, if any; what is appended to `out` has none.

void display_common(struct buffer *out, struct diff_style style, struct slice line);

// The line on one side of a pair; the other may be empty.
void display_changed(struct buffer *out, struct diff_style style, const struct slice pair[2],
                     enum side side);

#endif
