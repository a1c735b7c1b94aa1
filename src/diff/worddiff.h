// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which words differ between two versions of a line.
#ifndef DIFF_WORDDIFF_H
#define DIFF_WORDDIFF_H

#include "diff/linediff.h"

// Offsets in bytes, on each side. One side is empty where words were only added or removed.
struct word_change {
    size_t starts[2];
    size_t ends[2];
};

// Replaces the contents of `changes` by an array of them, in order.
void word_diff(struct slice old, struct slice new, struct buffer *changes);

#endif
