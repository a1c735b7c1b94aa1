// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What --lint is asked to look at.
#ifndef LINT_REQUEST_H
#define LINT_REQUEST_H

#include "script/program.h"

enum lint_level { LINT_OFF, LINT_MISTAKES, LINT_PORTABLE };

struct given_option {
    char letter;       // 0 if it has only a long form
    const char *name;  // null if it was given in the short form
    const char *value; // or null
};

// As in -iE.
static inline bool suffix_is_options(const struct given_option *option) {
    return option->letter == 'i' && !option->name && option->value &&
           !option->value[strspn(option->value, "nrEsuzeR")];
}

struct lint_request {
    const struct program *program;
    enum lint_level level;
    const struct given_option *options;
    size_t option_count;
    const struct script *script;
    bool text; // --text
};

#endif
