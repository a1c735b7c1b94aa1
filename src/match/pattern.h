// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A regex that has been read and found valid. It never changes, so any number of matchers, in any
// number of threads, can share it.
#ifndef MATCH_PATTERN_H
#define MATCH_PATTERN_H

#include "match/cache.h"
#include "match/engines/gnulib.h"

struct pattern {
    struct regex_spec spec;
    size_t group_count;
    struct tree tree; // has no root for a Perl-style pattern, or for one that only gnulib can read
    struct tree perl_tree;
    struct gnulib_pattern gnulib;
    struct perl *perl; // for the names of the groups
    struct pool pool;
};

// Null if the pattern is invalid; the caller then owns the message in `error`. One whose tree has a
// minimal repeat cannot be matched; it has to be written anew in Perl's syntax.
struct pattern *pattern_compile(const struct regex_spec *spec, struct match_cache *cache,
                                struct regex_error *error);

// Whichever of the two trees the pattern has.
static inline const struct tree *pattern_tree(const struct pattern *pattern) {
    return pattern->perl ? &pattern->perl_tree : &pattern->tree;
}

// The number of the Perl-style group called `name`, or UNSET.
size_t pattern_group_number(const struct pattern *pattern, const char *name);

// Whether there is just one group, and it always holds the whole match, as in \<\(.\).
bool pattern_group_is_whole_match(const struct pattern *pattern);

// Whether a search may end in an error, as when it reaches a limit.
static inline bool pattern_may_fail(const struct pattern *pattern) {
    const struct hazards hazards = pattern->gnulib.source.hazards;
    return pattern->perl || hazards.may_loop || hazards.may_overflow;
}

// Whether it is \n and no more.
bool pattern_is_newline(const struct pattern *pattern);

void pattern_free(struct pattern *pattern);

// Whether it has over MOST_OPTIONAL_COPIES; if so, appends a message that says so.
bool pattern_is_too_large_for_gnulib(const struct pattern *pattern, struct buffer *message);

#endif
