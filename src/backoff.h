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
    unsigned wait; // how many more times it is skipped
};

// After a try: sets and returns the wait, which doubles with each try in a row that does not pay.
static inline unsigned backoff_after(struct backoff *backoff, bool paid) {
    enum { LONGEST = 500 };
    backoff->penalty = paid || tuning.eager ? 0 : MIN(2 * backoff->penalty + 1, LONGEST);
    return backoff->wait = backoff->penalty / 2;
}

// Call this each time that the shortcut could be tried. True if it is to be skipped this time.
static inline bool backoff_says_skip(struct backoff *backoff) {
    if (backoff->wait == 0)
        return false;
    backoff->wait--;
    return true;
}

#endif
