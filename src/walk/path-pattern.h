// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A glob for a whole path, as ignore files, --include and --exclude have them: a glob for each
// name, and ** for any number of names.
#ifndef WALK_PATH_PATTERN_H
#define WALK_PATH_PATTERN_H

#include "pool.h"

struct path_pattern {
    const char **globs; // null stands for **
    size_t count;
    bool has_any_depth;
    bool has_bad_bracket; // it has an unknown class; or is never closed, and so stands for itself
};

// The names that a path is made of.
struct path_names {
    const char *const *all;
    size_t count;
};

// The length of the character, escape or bracket expression that `glob` starts with.
size_t glob_item_length(struct slice glob);

struct path_pattern path_pattern_parse(struct slice text, struct pool *pool);

// Whether it matches all of the path.
bool path_pattern_matches(const struct path_pattern *pattern, struct path_names path);

// Whether it matches the path from one of its names on.
bool path_pattern_matches_end(const struct path_pattern *pattern, struct path_names path);

#endif
