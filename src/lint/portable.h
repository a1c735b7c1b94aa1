// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What in a script is not POSIX.
#ifndef LINT_PORTABLE_H
#define LINT_PORTABLE_H

#include "lint/linter.h"

void check_portable_options(struct linter *linter);
void check_portable_command(struct linter *linter, const struct command *command);
void check_portable_regex(struct linter *linter, const struct regex *regex);

#endif
