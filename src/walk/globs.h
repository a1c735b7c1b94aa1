// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --include and --exclude.
#ifndef WALK_GLOBS_H
#define WALK_GLOBS_H

#include "walk/path-pattern.h"

struct glob {
    const char *written;
    bool includes;
    struct alternative *alternatives; // what its braces stand for
};

struct globs {
    struct glob *all; // in the order of the command line
    size_t count;
};

// `globs` has room for it. False if its braces stand for too many patterns.
bool globs_add(struct globs *globs, const char *written, bool includes, struct pool *pool);

// The last glob that matches decides. If none does, a file is taken unless the first one includes.
// A directory is taken unless it is excluded.
bool globs_allow(struct globs globs, const char *path, bool is_directory);

// For a file that is taken: sets the element of `useful` for each --include that has a part in it.
void globs_credit(struct globs globs, const char *path, bool *useful);

#endif
