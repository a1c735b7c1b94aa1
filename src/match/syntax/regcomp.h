// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Handing a pattern to gnulib regex, which says whether it is valid and words the error.
#ifndef MATCH_SYNTAX_REGCOMP_H
#define MATCH_SYNTAX_REGCOMP_H

#include <regex.h>

#include "match/spec.h"
#include "match/syntax/guard.h"

enum { LONG_PATTERN = 2000 }; // a longer one may nest deeply enough to overflow the stack

struct gnulib_source {
    const struct regex_spec *spec;
    bool stacked_star; // allow a** in a basic regex
    struct hazards hazards;
};

reg_syntax_t gnulib_syntax(const struct gnulib_source *source);

// Null if the pattern is invalid; `reason` then says why.
regex_t *gnulib_compile(const struct gnulib_source *source, enum want want, const char **reason);

void gnulib_free(regex_t *compiled);

#endif
