// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What follows the message of a script error: the line with a caret, and the likely cause.
#ifndef LINT_HINTS_H
#define LINT_HINTS_H

#include "lint/invocation.h"
#include "script/compile.h"

struct hint_context {
    bool terminal;   // stderr is one
    bool wants_hint; // otherwise only a character that cannot be seen is explained
    bool colour;
    const struct invocation *invocation;
    bool text; // --text, under which lines that end in CR alone are always pointed out
};

// `program` is as far as it got.
void explain_error(const struct script_error *error, const struct program *program,
                   struct hint_context context);

// After a run in which an input file could not be read.
void explain_unreadable(struct hint_context context);

#endif
