// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The backtracking engine: a basic or extended regex, run by PCRE2 at the places that the
// prefilter names. Where the first match need not be POSIX's, it tries every way.
#ifndef MATCH_ENGINES_BACKTRACK_H
#define MATCH_ENGINES_BACKTRACK_H

#include "match/engines/budget.h"
#include "match/engines/engine.h"
#include "match/engines/pcre.h"
#include "match/syntax/proof.h"

struct backtracker;

// With `has_fallback`, gnulib can take over, and does so sooner.
struct backtracker *backtracker_new(struct analysis analysis, const struct prefilter *prefilter,
                                    struct pcre_scratch *scratch, bool has_fallback);

// With EFFORT_ANY it memoizes, which is slow but takes polynomial time.
enum verdict backtracker_search(struct backtracker *backtracker, struct search *search,
                                enum effort effort);

// The short way through a search like many before it. It is only ever sure or unsure.
enum verdict backtracker_search_routinely(struct backtracker *backtracker, struct search *search);

// After VERDICT_AMBIGUOUS: false if it is certain that no way to match sets the groups so.
bool backtracker_allows(struct backtracker *backtracker, const struct search *search,
                        const struct span *groups);

struct budget *backtracker_budget(struct backtracker *backtracker);

// What is proven for texts of one-byte characters.
const struct proof *backtracker_proof(struct backtracker *backtracker);

void backtracker_free(struct backtracker *backtracker);

#endif
