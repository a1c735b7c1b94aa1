// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Likely mistakes in a basic or extended regex.
#ifndef LINT_REGEXES_H
#define LINT_REGEXES_H

#include "lint/linter.h"

// `regex` is one of those of `command`.
void check_regex(struct linter *linter, const struct command *command, const struct regex *regex);

// For one that is written for -R.
void check_perl_regex(struct linter *linter, const struct regex *regex);

#endif
