// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The inside of a matcher: the one strategy that is chosen for its pattern, and the engines for it.
// search.c shows how they are used.
#ifndef MATCH_PLAN_H
#define MATCH_PLAN_H

#include "backoff.h"
#include "match/engines/backtrack.h"
#include "match/engines/chain.h"
#include "match/engines/greedy.h"
#include "match/engines/literal.h"
#include "match/engines/perl.h"
#include "match/pattern.h"
#include "match/resume.h"

// Each is named after its main engine. For a row, the greedy search comes before PCRE2.
enum strategy {
    STRATEGY_UNPLANNED, // gnulib, until there has been enough text for a plan to pay
    STRATEGY_LITERAL,   // a string, one class, or a list of words
    STRATEGY_BACKTRACK,
    STRATEGY_GNULIB,
    STRATEGY_PERL,
};

// An engine is null if it does not suit the pattern, or has not been set up yet.
struct matcher {
    enum strategy strategy;
    // A text with one of these traits is irregular. In en_US, for one, gnulib's regex takes "½" for
    // a member of [0-9] and dfa does not, so GNU sed's result comes from how the two work together.
    // Our own engines never see such a text.
    unsigned irregular;
    struct literal_search *literal;
    struct greedy *greedy;
    unsigned traits_barring_greedy;
    struct matcher *past_start; // for `past_start` in pattern.h
    struct span *groups;        // with room for a second set
    const struct pattern *pattern;
    struct match_cache *cache;
    struct backtracker *backtracker;
    struct chain *chain;
    struct perl *perl;
    struct dfa *superset; // for a Perl-style pattern
    struct gnulib gnulib;
    struct prefilter prefilter;
    struct prefilter *prefilter_before_newline; // see `ends_before_newline` in tree.h
    struct required *required;
    struct extent *reach; // how far before a change a new match may start
    size_t failure_cost; // what failed backtracking has cost beyond a scan by dfa, in bytes scanned
    struct backoff greedy_backoff;
    struct backoff dfa_backoff;
    struct backoff backtrack_backoff;
    struct backoff chain_backoff;
    bool sees_wide_characters;
    bool attempts_overlap; // see analysis.h
    bool looked_for_superset;
    bool looked_for_required;
    bool looked_for_reach;
    bool looked_for_chain;
    struct pool pool;
};

static inline struct analysis analysis_of(const struct matcher *matcher) {
    return (struct analysis){pattern_tree(matcher->pattern), &matcher->cache->sets};
}

// Chooses the strategy.
void plan(struct matcher *matcher);

enum { LONGEST_UNPLANNED = 256 }; // text or pattern; on a longer one, gnulib may take long

// Counts a search of `len` bytes, and makes the plan once there have been enough.
void plan_if_it_pays(struct matcher *matcher, size_t len);

// Found on first use. The result may be null.
const struct required *required_of(struct matcher *matcher);

// The literal search is quicker than a chain for a string, and for a class at either end of a line.
static inline bool prefers_literal(const struct matcher *matcher) {
    const struct literal_search *literal = matcher->literal;
    return literal && (!literal->class || literal->at_start || literal->at_end);
}

// For lines that end in `delimiter`. Built on first use; null if there is none.
const struct chain *chain_of(struct matcher *matcher, char delimiter);

// Appends the names of the planned engines.
void plan_describe(struct matcher *matcher, struct buffer *out);

#endif
