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

struct glob_path {
    const char *text;
    size_t outer_names; // so many at its start only lead to the tree; see globs_outer_names
};

// In /home/me/src/project, the names before the last. They are kept from a glob with **, or else
// src/** would match every file of the project. The same goes for those of the working directory.
size_t globs_outer_names(const char *root);

// The last glob that matches decides. If none does, a file is taken unless the first one includes.
// A directory is taken unless it is excluded.
bool globs_allow(struct globs globs, struct glob_path path, bool is_directory);

// For a file that is taken: sets the element of `useful` for each --include that has a part in it.
void globs_credit(struct globs globs, struct glob_path path, bool *useful);

#endif
