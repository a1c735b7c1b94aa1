// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Where a file is: an open directory and a name in it. Working from the directory keeps every
// step of an edit on the same file, and puts no limit on the length of the path that led there.
#ifndef EDIT_LOCATION_H
#define EDIT_LOCATION_H

#include "buffer.h"

struct location {
    int directory;
    char *path;       // for messages
    const char *base; // the last part of `path`
    bool borrows_directory;
};

const char *path_last_part(const char *path);

// For two real paths: what follows `directory` in `path`, which is empty or starts with a slash; or
// null if `path` lies elsewhere.
const char *path_below(const char *path, const char *directory);

// Like realpath, but the last part stays as it is, even if it is a symbolic link.
char *path_resolve_directory(const char *path);

// Locates `path`, taken from the directory of `origin` if that is given and `path` is relative.
// On failure errno says why, and the location still has to be freed.
bool location_find(struct location *location, const struct location *origin, const char *path);

// The same for a location that is in use or all zeros. It keeps the working directory open; any
// other is looked up again, since its path may now lead elsewhere.
bool location_move(struct location *location, const char *path);

// The same for a file whose directory is open already, and stays the caller's.
void location_move_within(struct location *location, int directory, const char *path);

// Locates what the symbolic link at `link` leads to. False if it is none, or that fails.
bool location_step(struct location *location, const struct location *link);

// Locates the end of the chain of symbolic links that starts at `path`, or exits with a message.
void location_follow(struct location *location, const char *path);

// The path of the directory with its final slash; empty for the working directory.
struct slice location_prefix(const struct location *location);

// Appends the path from the working directory without links, "." or "..", if the file is below
// that; and otherwise the path as it was given.
void location_append_plain_path(const struct location *location, struct buffer *out);

bool location_sync_directory(const struct location *location);

// Leaves errno as it is.
void location_free(struct location *location);

#endif
