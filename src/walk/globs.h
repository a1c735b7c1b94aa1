// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --include and --exclude.
#ifndef WALK_GLOBS_H
#define WALK_GLOBS_H

#include <stdbool.h>
#include <stddef.h>

struct glob {
    const char *pattern;
    bool includes;
};

struct globs {
    struct glob *all; // in the order of the command line
    size_t count;
};

// The last glob that matches decides. If none does, a file is taken unless the first one includes.
// A directory is taken unless it is excluded.
bool globs_allow(struct globs globs, const char *path, bool is_directory);

#endif
