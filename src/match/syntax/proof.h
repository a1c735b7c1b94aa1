// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// When does a backtracking engine give POSIX's answer? POSIX wants the longest match at the
// leftmost place; backtracking returns the first that it comes to. Whether there is a match, and
// where it starts, is the same for both. What is not proven here is found by trying every way.
#ifndef MATCH_SYNTAX_PROOF_H
#define MATCH_SYNTAX_PROOF_H

#include "match/syntax/analysis.h"

// Nothing is proven of a longer choice, which keeps this quick.
enum { MOST_ALTERNATIVES = 500 };

struct proof {
    bool first_is_longest;
    bool groups_in_order; // of the longest ways to match, the first has GNU sed's groups
    bool deterministic;   // the text decides every choice, so an attempt takes linear time
    bool reorders; // all that needs the alternatives tried in the order of `alternative_turn`
};

// Without `wide`, the result holds only for texts whose characters are all one byte long.
struct proof prove(struct analysis analysis, bool wide);

enum { ALTERNATIVE_TURNS = 3 };

// Alternatives are tried by their turns, and within one turn from left to right.
int alternative_turn(const struct proof *proof, const struct node *choice,
                     const struct node *alternative);

#endif
