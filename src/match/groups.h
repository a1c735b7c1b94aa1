// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Setting the groups in a match that is known. There may be several ways: on "abc", (a|ab)(bc|c)
// can split after "a" or after "ab". Scripts rely on GNU sed's choice. For most patterns that is
// the first way that the backtracker comes to; see trust.h. For the others it looks out for a
// second way, and if there may be one, the choice is made here:
//
// - gnulib is asked, where that is safe. If it is not trusted with the pattern, its answer counts
// only if it is one of the ways.
// - Otherwise it is the first way without a needless empty repetition, or failing that the first of
// all.
#ifndef MATCH_GROUPS_H
#define MATCH_GROUPS_H

#include "match/plan.h"

// After VERDICT_AMBIGUOUS.
void settle_groups(struct matcher *matcher, const struct search *search);

#endif
