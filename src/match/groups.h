// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Setting the groups in a match that is known. There may be several ways: on "abc", (a|ab)(bc|c)
// can split after "a" or after "ab". Whichever engine found the match, the choice is made here, by
// a procedure that depends on nothing but the pattern and the text:
//
// - Scripts rely on GNU sed's choice, so gnulib is asked where that is safe. If it is not trusted
//   with the pattern, its answer counts only if it is one of the ways.
// - Otherwise it is the first way that backtracking with a memo comes to.
//
// An engine may set the groups itself only if it has shown that there is one way, or if proof.h
// says that its first way is this choice.
#ifndef MATCH_GROUPS_H
#define MATCH_GROUPS_H

#include "match/plan.h"

// False if no engine can.
bool settle_groups(struct matcher *matcher, const struct search *search);

#endif
