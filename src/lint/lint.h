// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --lint: likely mistakes in a script that compiles, and what in it is not portable.
#ifndef LINT_LINT_H
#define LINT_LINT_H

#include "lint/request.h"

// Prints the findings on standard output. Returns whether there were none.
bool lint(struct lint_request request);

// For a program that failed to compile: prints the findings that may explain why.
void lint_unfinished(struct lint_request request);

// After a run in which no regex has matched: says on standard error what may be wrong with them.
void lint_regexes_as_notes(const struct program *program, bool text);

#endif
