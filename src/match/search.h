// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One search: asking the engines of a plan in turn, until one is sure.
#ifndef MATCH_SEARCH_H
#define MATCH_SEARCH_H

#include "match/plan.h"

// Whether the pattern has a Perl-style $, and the text a final newline before which that holds too.
static inline bool has_newline_at_end(const struct matcher *matcher, struct slice text) {
    return matcher->prefilter_before_newline && text.len > 0 && text.data[text.len - 1] == '\n';
}

// See `irregular` in plan.h.
static inline bool is_irregular(const struct matcher *matcher, struct subject *subject) {
    return subject_has(subject, &matcher->cache->sets.alphabet, matcher->irregular);
}

// The gate in front of the literal search and the chain.
static inline bool own_engines_may_take(const struct matcher *matcher, struct subject *subject) {
    return !is_irregular(matcher, subject) && !has_newline_at_end(matcher, subject->text);
}

static inline bool own_engines_may_take_lines(const struct matcher *matcher, struct slice lines) {
    return (!matcher->prefilter_before_newline || lines.data[lines.len - 1] == '\n') &&
           !(matcher->irregular &&
             (alphabet_examine(&matcher->cache->sets.alphabet, lines) & matcher->irregular));
}

// The gate in front of the backtracker. Besides an irregular text, it leaves to gnulib one with
// surrogates or the like, which gnulib takes for characters. The literal search and the chain
// notice those as they go.
static inline bool is_for_gnulib(const struct matcher *matcher, struct subject *subject) {
    const unsigned traits =
        matcher->irregular | (matcher->sees_wide_characters ? TEXT_NON_UNICODE : 0);
    return subject_has(subject, &matcher->cache->sets.alphabet, traits);
}

// As matcher_search, but it never resumes. Exits with a message if no engine can give the right
// answer.
const struct span *search_in_full(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want);

// False if there is no match. This takes about linear time and never fails, but it may be unsure.
bool search_may_match(struct matcher *matcher, struct subject *subject);

#endif
