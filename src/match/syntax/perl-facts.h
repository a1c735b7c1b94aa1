// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What can be said of a Perl-style pattern from its tokens.
#ifndef MATCH_SYNTAX_PERL_FACTS_H
#define MATCH_SYNTAX_PERL_FACTS_H

#include "match/syntax/required.h"

// A string that every match contains, or null. `leading` is set to whether they all start with it.
struct required *perl_required(const struct regex_spec *spec, struct pool *pool, bool *leading);

// Appends the pattern for PCRE2's Unicode mode. Before 10.45 that takes [:upper:] and [:lower:] at
// their word even where case is ignored, unlike Perl and unlike its own mode for bytes.
void perl_fold_case_classes(const struct regex_spec *spec, struct buffer *out);

#endif
