// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which words differ between two versions of a line.
#ifndef DIFF_WORDDIFF_H
#define DIFF_WORDDIFF_H

#include "diff/hunks.h"

// The changes in order. Their ranges are in bytes rather than lines, and one side is empty where
// words were only added or removed. The list is not to be freed, and lasts until the next call.
struct hunks word_diff(struct slice old, struct slice new);

#endif
