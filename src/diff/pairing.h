// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which old line became which new one, within a run of changed lines.
#ifndef DIFF_PAIRING_H
#define DIFF_PAIRING_H

#include "diff/linediff.h"

// The lines that are still to be paired, on each side.
struct pairing {
    struct slice texts[2];
    size_t counts[2];
};

// Neither text starts or ends in the middle of a line, and PADDING bytes after each can be read.
struct pairing pairing_begin(struct slice old, struct slice new);

// Gives the next line of each side, with its newline. One is empty where a line was only added or
// removed. False after the last.
bool pairing_next(struct pairing *pairing, struct slice lines[2]);

#endif
