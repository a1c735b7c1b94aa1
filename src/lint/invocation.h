// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Mistakes in the command line around a script, which show only when something else fails.
#ifndef LINT_INVOCATION_H
#define LINT_INVOCATION_H

#include "lint/request.h"

struct invocation {
    const struct given_option *options;
    size_t option_count;
    const char *script;       // if it was an operand; otherwise null
    const char *first_file;   // or null
    const char *loose_suffix; // the operand after a bare -i, or null
};

// Each appends a hint if it finds a cause, and returns whether it has.
bool hint_at_operands(struct buffer *hint, const struct invocation *invocation);
bool hint_at_lost_dialect(struct buffer *hint, const struct invocation *invocation);

// For an option that is not ours, written without its dashes: advice, or null.
const char *advice_on_option(struct slice name);

#endif
