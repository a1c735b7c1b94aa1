// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Running git to ask it something. There is no shell, and git starts no other program: a repository
// that somebody has sent may name any in its configuration.
#ifndef WALK_GIT_COMMAND_H
#define WALK_GIT_COMMAND_H

#include "buffer.h"

struct git_place {
    const char *directory;
    bool inherits_repository; // git gets the caller's GIT_DIR and GIT_WORK_TREE
    const char *variables[2]; // or else these, as NAME=VALUE; null lets git search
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

void git_answer_free(struct git_answer *answer);

#endif
