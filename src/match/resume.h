// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Resuming searches in a text that is edited near its end, as in  :a;N;s/\n/,/;ta.
// Starting from the beginning each time would make such a loop quadratic.
#ifndef MATCH_RESUME_H
#define MATCH_RESUME_H

#include "match/syntax/analysis.h"
#include "match/text/subject.h"

// How far before a change in the text a new match may start. Null if there is no telling.
struct extent *resume_reach(struct analysis analysis, struct pool *pool);

// An offset before which `matcher` has no match in `subject`.
size_t resume_offset(const struct subject *subject, const struct matcher *matcher,
                     const struct extent *reach);

// Notes that no match of `matcher` starts before `end`.
void resume_remember(struct subject *subject, const struct matcher *matcher, size_t end);

#endif
