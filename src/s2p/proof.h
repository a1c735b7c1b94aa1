// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// When does Perl give sed's answer? POSIX wants the longest match at the leftmost place, and Perl
// returns the first that it comes to. Whether there is a match, and where it starts, is the same
// for both.
#ifndef S2P_PROOF_H
#define S2P_PROOF_H

#include "match/syntax/tree.h"

// Whether it can be proven that the first match is the longest, and has GNU sed's groups.
bool first_match_is_right(const struct tree *tree);

#endif
