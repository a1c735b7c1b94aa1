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
    bool has_anchored; // one starts with a slash
};

// `globs` has room for it. False if its braces stand for too many patterns.
bool globs_add(struct globs *globs, const char *written, bool includes, struct pool *pool);

// A glob that starts with a slash is matched against these other paths of a walk's root: the one
// from the working directory, such as "/src", which is "" for a root outside that; the real path;
// and the one that the shell's $PWD gives, which may have links in it.
enum { ROOT_FORMS = 3 };

struct root_forms {
    const char *all[ROOT_FORMS]; // null for one that is not needed or not known
};

struct root_forms globs_root_forms(struct globs globs, const char *root, struct pool *pool);

struct glob_path {
    const char *given; // starts with the root as it was given
    struct root_forms root;
    const char *below_root;
};

// The last glob that matches, or null. For a directory, only an --exclude counts.
const struct glob *globs_decide(struct globs globs, struct glob_path path, bool is_directory);

// If no glob decides, a file is taken unless the first one includes.
// A directory is taken unless it is excluded.
bool globs_allow(struct globs globs, struct glob_path path, bool is_directory);

// For a file that is taken: sets `is_used[i]` if glob i is an --include that matches it and was
// needed, which after a first --exclude means that it overrides an exclusion. The others get a
// warning.
void globs_mark_used(struct globs globs, struct glob_path path, bool *is_used);

#endif
