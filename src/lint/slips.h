// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Valid commands that do not do what they seem to: habits from the shell and from other tools.
#ifndef LINT_SLIPS_H
#define LINT_SLIPS_H

#include "lint/linter.h"

void check_slips(struct linter *linter, const struct command *command);

// For a \V that is no variable.
void check_variables(struct linter *linter, const struct command *command);

// For a regex of any dialect.
void check_line_ends(struct linter *linter, const struct regex *regex);

#endif
