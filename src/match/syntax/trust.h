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

#endif
