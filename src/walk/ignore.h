// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The rules of git's ignore files, for a place that moves up and down a tree.
#ifndef WALK_IGNORE_H
#define WALK_IGNORE_H

#include "buffer.h"

// Whether the directory, whose path is taken from `parent`, is the top of a repository.
bool has_repository(int parent, struct slice directory);

struct ignore;

// Starts in the directory `root`, with the rules that the repository around it has for it.
struct ignore *ignore_new(const char *root);

// Moves down into `name`, which is in the open directory `parent`, and reads its rules.
void ignore_enter(struct ignore *ignore, int parent, const char *name);

// Moves back up.
void ignore_leave(struct ignore *ignore);

// Whether git would ignore this entry of the current directory.
bool ignore_matches(struct ignore *ignore, const char *name, bool is_directory);

void ignore_free(struct ignore *ignore);

#endif
