// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The greedy search: backtracking over a row (see row.h), in a text whose characters are bytes.
// Each run takes all that it can, and gives back when what follows fails. On "a,b,c" the .* of .*,
// takes everything, and then goes back to the last comma.
//
// It is here for scripts that make many searches in short texts, as a t loop does. There a call of
// PCRE2 costs several times as much as the match, and compiling for it more still.
#ifndef MATCH_ENGINES_GREEDY_H
#define MATCH_ENGINES_GREEDY_H

#include "match/engines/engine.h"
#include "match/engines/prefilter.h"

// It leaves longer texts to PCRE2. Within this length, no search that it finishes could reach the
// limit at which a Perl-style pattern is an error.
enum { GREEDY_LONGEST_TEXT = 16 * 1024 };

struct greedy;

// Null if the pattern is no row, or if the first way to match it need not have GNU sed's groups.
struct greedy *greedy_new(struct analysis analysis, const struct prefilter *prefilter,
                          struct pool *pool);

// VERDICT_EXHAUSTED once it has done a few dozen times the work of one pass over the text.
enum verdict greedy_search(struct greedy *greedy, struct search *search);

// Whether it cannot stop at the first way to match, since a later one may be longer.
bool greedy_is_exhaustive(const struct greedy *greedy, const struct search *search);

#endif
