// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The one interface to searching. Several engines stand behind it, and which of them runs never
// shows in a result.
#ifndef MATCH_MATCHER_H
#define MATCH_MATCHER_H

#include "match/pattern.h"
#include "match/text/subject.h"

struct matcher;

// A matcher holds all that changes while a pattern is used, so it belongs to one thread.
struct matcher *matcher_new(const struct pattern *pattern, struct match_cache *cache);

void matcher_free(struct matcher *matcher);

// Searches from `from`, a character boundary. Returns null, or the match followed by its groups;
// as much of that as is wanted holds until the next search.
const struct span *matcher_search(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want);

// Appends the engines that will run on a long input.
void matcher_describe(struct matcher *matcher, struct buffer *out);

// The rest is for looking ahead, and for searching many lines at once.

// Strings of which every match contains one, or null. Where case is ignored, a match may instead
// have one of `*other_cases`, such as the dotless i; without that pointer, the result is then null.
const struct finder *matcher_required(struct matcher *matcher, const struct finder **other_cases);

// An offset in the first line of `lines` that may have a match; their length if none may.
size_t matcher_first_candidate(struct matcher *matcher, struct slice lines);

#endif
