// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The three places at which the cycle lets something else do its work in bulk; see src/bulk/. A
// shortcut never changes a result, and with none of them the cycle is a plain, complete sed.
#ifndef EXEC_SHORTCUTS_H
#define EXEC_SHORTCUTS_H

#include <limits.h>

#include "exec/steps.h"

struct shortcut {
    // Returns how many of the next chances to let pass. May be null.
    unsigned (*take)(void *context, const struct step *step);
    unsigned wait;
};

// All zeros is none.
struct shortcuts {
    struct shortcut between_cycles; // may deal with any number of the lines ahead
    struct shortcut before_append;  // before an N; may take lines that would only come back to it
    // For a step that `may_be_skipped`: the first from there on that may do something.
    struct step *(*skip_steps)(void *context, struct step *step);
    void *context;
};

static inline void shortcut_offer(struct shortcut *shortcut, void *context,
                                  const struct step *step) {
    if (shortcut->wait-- == 0)
        shortcut->wait = shortcut->take ? shortcut->take(context, step) : UINT_MAX;
}

#endif
