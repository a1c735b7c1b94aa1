// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Extended regexes with the minimal repeats of POSIX.1-2024. Only PCRE2 has those, so such a regex
// is run as a Perl-style one.
#ifndef SCRIPT_MINIMAL_H
#define SCRIPT_MINIMAL_H

#include "match/syntax/tree.h"

struct regex_spec as_perl_style(const struct tree *tree, struct pool *pool);

#endif
