// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The regular files below a directory that --recursive takes, in byte order of names. Each comes
// with its directory open, so that no link that turns up later can lead elsewhere.
#ifndef WALK_WALK_H
#define WALK_WALK_H

#include "walk/selection.h"

struct walked_directory {
    int fd;
    struct stat status;
    size_t users;
};

// A file to be read. It has a directory if it has to pass the tests of a walk.
struct operand {
    char *name;                         // the whole path; owned
    struct walked_directory *directory; // likewise, or null
    int error;                          // a value of errno, if the walk could not read there
    struct git_facts facts;
    bool was_named; // as an operand, rather than found
};

struct walk;

// With null for `root`, the paths are those from the working directory. Without a `listing`, the
// ignore files say what is left out.
struct walk *walk_new(const char *root, const struct walk_options *options,
                      const struct git_listing *listing, struct walk_record *record);

// False if there are no more.
bool walk_next(struct walk *walk, struct operand *file);

void walk_free(struct walk *walk);

// A file that was named, as if a walk had found it.
struct operand walk_adopt(const char *path, struct git_facts facts);

// For each user; it may be null.
void walked_directory_release(struct walked_directory *directory);

#endif
