// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Running git to ask it something. There is no shell, and git starts no other program: a repository
// that somebody has sent may name any in its configuration.
#ifndef WALK_GIT_COMMAND_H
#define WALK_GIT_COMMAND_H

#include "buffer.h"

// Runs git in `directory` with `arguments`, which end with null, and returns what it prints. git's
// own messages go to stderr. If it fails, this exits with a message.
struct buffer git_ask(const char *directory, const char *const *arguments, struct slice input);

#endif
