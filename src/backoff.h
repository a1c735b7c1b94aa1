// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// How long to leave off trying a shortcut that has not been paying.
#ifndef BACKOFF_H
#define BACKOFF_H

#include "minmax.h"
#include "tuning.h"

// All zeros at first.
struct backoff {
    unsigned penalty;
};

// Returns how many chances to let pass. That doubles with each try in a row that does not pay.
static inline unsigned backoff_after(struct backoff *backoff, bool paid) {
    enum { LONGEST = 500 };
    backoff->penalty = paid || tuning.eager ? 0 : MIN(2 * backoff->penalty + 1, LONGEST);
    return backoff->penalty / 2;
}

#endif
