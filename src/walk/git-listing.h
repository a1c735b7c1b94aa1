// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --git: the files that git knows below a directory. The walk still reads the directories itself
// and asks about each entry, so what git lists is never reached through a link, and what has been
// deleted is not missed.
#ifndef WALK_GIT_LISTING_H
#define WALK_GIT_LISTING_H

#include <stdbool.h>
#include <stdint.h>

struct git_listing;

// The tracked files and the untracked ones that are not ignored; with `no_ignore`, all of those.
// Warns if there are none, and exits with a message if git fails. Adds to `absent` the files that a
// sparse checkout lacks.
struct git_listing *git_listing_new(const char *root, bool no_ignore, uintmax_t *absent);

struct git_facts {
    bool is_named; // git has printed this very path; for a directory, that means another repository
    bool has_files;     // git has printed paths below it
    bool is_tracked;    // a tracked file, or a directory with one below it
    bool may_be_unread; // git may have left it out only because it could not read it
    bool is_absent;     // a sparse checkout lacks it
    bool is_binary;     // by its attributes
    bool is_text;       // likewise
};

// `path` starts below the root. All but `may_be_unread` is false for what git has not mentioned.
struct git_facts git_listing_find(const struct git_listing *listing, const char *path);

void git_listing_free(struct git_listing *listing);

#endif
