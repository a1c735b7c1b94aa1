// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The backtracking engine: a basic or extended regex, run by PCRE2 at the places that the prefilter
// names. Where the first way to match need not be POSIX's, it tries every way; see callouts.h.
//
// Plain backtracking is usually many times as fast as gnulib, and now and then exponential, so it
// has a limit on its steps. With a memo it is several times slower, but always polynomial.
#ifndef MATCH_ENGINES_BACKTRACK_H
#define MATCH_ENGINES_BACKTRACK_H

#include "match/engines/engine.h"
#include "match/engines/pcre.h"
#include "match/syntax/proof.h"

struct backtracker;

// Null if the pattern is not one that it may take. `words` may be null.
struct backtracker *backtracker_new(struct analysis analysis, const struct prefilter *prefilter,
                                    const struct word_list *words, struct pcre_scratch *scratch);

// Whether it may take this text. None of the searches below does otherwise.
bool backtracker_may_take(const struct backtracker *backtracker, struct subject *subject);

// Plain backtracking.
enum verdict backtracker_search(struct backtracker *backtracker, struct search *search);

// Sets no groups.
enum verdict backtracker_search_with_memo(struct backtracker *backtracker, struct search *search);

// The rest is for the match that `search` holds.

// Whether the first way to match it has GNU sed's groups.
bool backtracker_knows_groups(struct backtracker *backtracker, const struct search *search);

// Sets the groups by the first way. False if that is beyond PCRE2.
bool backtracker_set_groups(struct backtracker *backtracker, const struct search *search);

// False if it is certain that no way to match sets the groups so.
bool backtracker_allows(struct backtracker *backtracker, const struct search *search,
                        const struct span *groups);

// What is proven for texts of one-byte characters.
const struct proof *backtracker_proof(struct backtracker *backtracker);

void backtracker_free(struct backtracker *backtracker);

#endif
