// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Might gnulib be wrong about a pattern? This is no model of its faults, only a fence around
// them: inside it, its regex and its dfa find the matches that POSIX defines.
#ifndef MATCH_SYNTAX_TRUST_H
#define MATCH_SYNTAX_TRUST_H

#include "match/syntax/tree.h"

bool can_trust_gnulib(const struct tree *tree);

// Whether it is safe to run regex at all. With back-references it may corrupt memory, as on
// (_*)(\1*|), and with many anchors in a loop it takes exponential time to compile.
bool gnulib_survives(const struct tree *tree);

// Whether regex may never finish with setting the groups, as for (|a|b*)+.
bool gnulib_may_circle(const struct tree *tree);

// Of the longest ways to match, gnulib sets the groups by the one that backtracking comes to first,
// but for two exceptions. It fills the optional copies of a group before it lets one grow, and has
// its own way with loops of what may be empty; this is true if the pattern has neither.
bool gnulib_keeps_order(const struct tree *tree);

// And it prefers a way that passes no anchor after its last character, as for (a)($|b*). Whether
// that can show.
bool gnulib_avoids_an_anchor(const struct tree *tree);

#endif
