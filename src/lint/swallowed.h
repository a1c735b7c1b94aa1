// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Syntax that has become part of a text or a file name.
#ifndef LINT_SWALLOWED_H
#define LINT_SWALLOWED_H

#include "lint/linter.h"

// A ; or } that seems meant as syntax, but is part of a file name or text; or null.
const char *find_swallowed(const struct command *command, bool in_block);

#endif
