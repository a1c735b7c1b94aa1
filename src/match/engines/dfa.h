// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// gnulib's dfa, which rules a text out in linear time, whatever the pattern.
#ifndef MATCH_ENGINES_DFA_H
#define MATCH_ENGINES_DFA_H

#include "match/engines/engine.h"
#include "match/syntax/analysis.h"
#include "match/syntax/regcomp.h"

struct dfa;

// Null if dfa cannot take the pattern. If it calls it invalid, as it does [:space:], `reason` says
// why; otherwise that is null.
struct dfa *dfa_compile(const struct gnulib_source *source, const struct tree *tree,
                        const char **reason);

// For the superset of any tree; see dfa.c. Null if that is too large.
struct dfa *dfa_compile_superset(struct analysis analysis);

// With `decisive`, the answer may be VERDICT_FOUND; else it is only VERDICT_NONE or UNSURE.
enum verdict dfa_test(struct dfa *dfa, struct slice text, bool decisive);

void dfa_free(struct dfa *dfa);

#endif
