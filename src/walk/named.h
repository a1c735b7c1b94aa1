// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The tests of a walk, for a file or directory that was named instead. Each directory on the way to
// it from the working directory has to pass them too.
#ifndef WALK_NAMED_H
#define WALK_NAMED_H

#include "walk/selection.h"

// Whether an --exclude matches it or such a directory.
bool named_is_excluded(struct globs globs, const char *name);

// Set the first two members and zero the rest. Free the listing after use.
struct named_selection {
    const struct walk_options *options;
    struct walk_record *record;
    struct git_listing *listing; // the latest that was needed
};

// Whether a walk would come to it and take it, as far as names say. Sets `facts`. What does not
// exist is taken, so that there is an error.
bool named_is_taken(struct named_selection *named, const char *name, struct git_facts *facts);

#endif
