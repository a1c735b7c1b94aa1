// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Asking the engines of a plan in turn, until one is sure.
#ifndef MATCH_SEARCH_H
#define MATCH_SEARCH_H

#include "match/plan.h"

// Those that take linear time. VERDICT_NONE and VERDICT_FOUND are final.
enum verdict ask_quick_engines(struct matcher *matcher, struct search *search);

// All of them.
bool ask_engines(struct matcher *matcher, struct search *search);

// Whether what dfa says of a text may depend on what comes before it.
bool dfa_needs_whole_text(const struct matcher *matcher, struct subject *subject);

#endif
