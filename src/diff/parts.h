// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The parts of a change: the smallest hunks that a person can accept or refuse one by one without
// losing a line, or getting it twice. So a line that has become three is one part.
#ifndef DIFF_PARTS_H
#define DIFF_PARTS_H

#include <stdint.h>

#include "diff/hunks.h"

// The first so many old lines have become the first so many bytes of the new text.
struct origin {
    uintmax_t lines;
    uintmax_t bytes;
};

struct origins {
    const struct origin *all; // in the order of the new text
    size_t count;
};

// Both set `changed` in the tables, which are the old text and the new. The second has to guess.
struct hunks parts_by_origin(struct line_table tables[2], struct origins origins);
struct hunks parts_by_comparing(struct line_table tables[2]);

#endif
