// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A shortest diff may match a new line with an equal old neighbour, and so show one changed line as
// an insertion and, elsewhere, a deletion. Whoever accepts only one of those gains or loses a line.
// These functions compare each line with the one in its own place instead.
#ifndef DIFF_ALIGNMENT_H
#define DIFF_ALIGNMENT_H

#include "diff/linediff.h"

// In place of line_diff, for an old and a new text that have equally many lines.
void align_line_for_line(struct line_table tables[2]);

// After line_diff: does so wherever that marks no more lines as changed.
void align_where_no_longer(struct line_table tables[2]);

#endif
