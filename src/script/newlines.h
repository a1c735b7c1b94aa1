// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Regexes that wait for a newline which never comes: lines are read without theirs.
#ifndef SCRIPT_NEWLINES_H
#define SCRIPT_NEWLINES_H

#include "script/program.h"

// Whether some command can put a newline into the pattern space.
bool may_make_newline(const struct program *program);

// Whether it is sure that every match has a newline, and that lines end with one.
bool needs_newline(const struct regex *regex);

#endif
