// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which repository git is to use for a directory. GIT_DIR and GIT_WORK_TREE are meant from sed's
// working directory, but git is run in the operand, where they would mean something else. And
// what a hook is given, such as GIT_INDEX_FILE, is not meant for a submodule.
#ifndef WALK_GIT_REPOSITORY_H
#define WALK_GIT_REPOSITORY_H

#include "pool.h"
#include "walk/git-command.h"

// The result points into `pool`.
struct git_place git_place_of(const char *directory, struct pool *pool);

#endif
