// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The inside of a matcher: the engines that suit its pattern.
#ifndef MATCH_PLAN_H
#define MATCH_PLAN_H

#include "backoff.h"
#include "match/engines/backtrack.h"
#include "match/engines/chain.h"
#include "match/engines/dfa.h"
#include "match/engines/gnulib.h"
#include "match/engines/literal.h"
#include "match/engines/perl.h"
#include "match/pattern.h"
#include "match/resume.h"

// An engine is null if it does not suit the pattern, or has not been set up yet.
struct matcher {
    struct literal_search *shortest_way; // `literal`, if nothing has to be checked before it
    struct backtracker *routine;         // likewise
    struct matcher *past_start;          // for the pattern's simpler forms
    struct matcher *any_match;
    struct span *groups;
    const struct pattern *pattern;
    struct match_cache *cache;
    struct literal_search *literal;
    struct backtracker *backtracker;
    struct chain *chain;
    struct chain *chain_for_invalid;
    struct perl *perl;
    struct gnulib_regex regex;
    struct dfa *dfa;
    struct prefilter prefilter;
    struct required *required;
    struct extent *reach; // how far before a change a new match may start
    struct backoff chain_backoff;
    unsigned chain_wait;
    bool planned;
    bool looked_for_required;
    bool looked_for_reach;
    bool looked_for_dfa;
    bool looked_for_chain;
    bool looked_for_invalid_chain;
    struct pool pool;
};

static inline struct analysis analysis_of(const struct matcher *matcher) {
    return (struct analysis){&matcher->pattern->tree, &matcher->cache->sets};
}

enum { SHORT_TEXT = 256 }; // on a longer one, regex alone may take long

void plan(struct matcher *matcher);

// Counts a search of `len` bytes, and makes the plan once there have been enough.
void plan_if_it_pays(struct matcher *matcher, size_t len);

// These set their engine up on first use. The result may be null.
const struct required *required_of(struct matcher *matcher);
struct dfa *dfa_of(struct matcher *matcher);

// Appends the names of the planned engines.
void plan_describe(const struct matcher *matcher, struct buffer *out);

#endif
