// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A set of directory entries. One is known by its directory and its name, so it stays the same
// however it is reached, and when its file is replaced.
#ifndef WALK_ENTRIES_H
#define WALK_ENTRIES_H

#include <sys/stat.h>

#include "slice-map.h"

// All zeros is empty.
struct entry_set {
    struct slice_map keys; // free this after use
};

// Returns whether it is new.
bool entry_set_add(struct entry_set *set, const struct stat *directory, const char *name);

bool entry_set_has(const struct entry_set *set, const struct stat *directory, const char *name);

// A set can also hold files, whatever names they have.
static inline bool entry_set_add_file(struct entry_set *set, const struct stat *file) {
    return entry_set_add(set, file, "");
}

static inline bool entry_set_has_file(const struct entry_set *set, const struct stat *file) {
    return entry_set_has(set, file, "");
}

#endif
