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

// The first two members are the caller's. Without a directory, `path` could not be read.
struct walked_file {
    char *path;
    struct walked_directory *directory;
    int error;
    struct git_facts facts;
};

struct walk;

// With null for `root`, the paths are those from the working directory. Without a `listing`, the
// ignore files say what is left out.
struct walk *walk_new(const char *root, const struct walk_options *options,
                      const struct git_listing *listing, struct walk_record *record);

// False if there are no more.
bool walk_next(struct walk *walk, struct walked_file *file);

void walk_free(struct walk *walk);

// A file that was named, as if a walk had found it.
struct walked_file walked_file_named(const char *path);

// For each user; it may be null.
void walked_directory_release(struct walked_directory *directory);

#endif
