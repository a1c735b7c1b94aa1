// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A count of the files that were passed over for one reason, with the names of the first few.
#ifndef WALK_TALLY_H
#define WALK_TALLY_H

#include <stdint.h>

#include "buffer.h"

// All zeros is none. Free `names` after use.
struct tally {
    uintmax_t count;
    struct buffer names; // as a message shows them
};

void tally_add(struct tally *tally, const char *name);

#endif
