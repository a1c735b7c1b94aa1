// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Running git to ask it something. There is no shell, and git starts no other program: a repository
// that somebody has sent may name any in its configuration.
#ifndef WALK_GIT_COMMAND_H
#define WALK_GIT_COMMAND_H

#include "pool.h"

struct git_place {
    const char *directory;
    const char *cleared;      // names of variables that git does not get, one on each line; or null
    const char *variables[2]; // that it gets in their place, as NAME=VALUE; or null
};

struct git_answer {
    struct buffer text;     // its standard output
    struct buffer messages; // its standard error
    int exit_status;        // or -1 if it is not known to have exited
    int signal;             // that ended it, or 0
};

// `arguments` end with null. This exits with a message only if git cannot be started.
struct git_answer git_try(const struct git_place *place, const char *const *arguments,
                          struct slice input);

// The same, but git's messages are passed on to stderr, and any failure exits with a message.
struct git_answer git_ask(const struct git_place *place, const char *const *arguments,
                          struct slice input);

// What git prints for these `arguments`, without the last newline and in `pool`; null if it fails.
const char *git_value(const struct git_place *place, const char *const *arguments,
                      struct pool *pool);

void git_answer_free(struct git_answer *answer);

#endif
