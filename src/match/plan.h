// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The inside of a matcher: the engines that have been chosen for its pattern.
// search.c shows how they are used.
#ifndef MATCH_PLAN_H
#define MATCH_PLAN_H

#include "match/engines/chain.h"
#include "match/engines/literal.h"
#include "match/engines/perl.h"
#include "match/pattern.h"
#include "match/resume.h"

// An engine is null if it does not suit the pattern, or has not been set up yet.
struct matcher {
    bool is_planned; // false until a text has needed an engine
    // A text with one of these traits is irregular. In en_US, for one, gnulib's regex takes "½" for
    // a member of [0-9] and dfa does not, so GNU sed's result comes from how the two work together.
    // Our own engines never see such a text.
    unsigned irregular;
    struct literal_search *literal;
    struct span *groups; // with room for a second set
    const struct pattern *pattern;
    struct match_cache *cache;
    struct backtracker *backtracker;
    struct chain *chain;
    struct perl *perl;
    struct dfa *superset; // see engines/dfa.c
    struct gnulib gnulib;
    struct prefilter prefilter;
    struct prefilter *prefilter_before_newline; // see `ends_before_newline` in tree.h
    struct required *required;
    struct extent *reach; // how far before a change a new match may start
    // A choice such as файл|имя|путь in any case has too many spellings for the prefilter, and its
    // first bytes are those of every letter.
    bool asks_dfa_first;
    bool sees_wide_characters;
    bool looked_for_superset;
    bool looked_for_required;
    bool looked_for_reach;
    bool looked_for_chain;
    struct pool pool;
};

static inline struct analysis analysis_of(const struct matcher *matcher) {
    return (struct analysis){pattern_tree(matcher->pattern), &matcher->cache->sets};
}

void plan_slowly(struct matcher *matcher);

// Chooses the engines, unless that has been done.
static inline void plan(struct matcher *matcher) {
    if (!matcher->is_planned)
        plan_slowly(matcher);
}

// Found on first use. The result may be null.
const struct required *required_of(struct matcher *matcher);

// For lines that end in `delimiter`. Built on first use; null if there is none.
const struct chain *chain_of(struct matcher *matcher, char delimiter);

// Appends the names of the planned engines.
void plan_describe(struct matcher *matcher, struct buffer *out);

#endif
