// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A regex that has been read and found valid. It never changes, so any number of matchers, in any
// number of threads, can share it.
#ifndef MATCH_PATTERN_H
#define MATCH_PATTERN_H

#include "match/cache.h"
#include "match/syntax/regcomp.h"
#include "match/syntax/tree.h"

struct pattern {
    struct regex_spec spec;
    size_t group_count;
    struct tree tree; // has no root for a Perl-style pattern, or for one that only gnulib can read
    struct gnulib_source source;
    bool trusts_gnulib; // to find the matches that POSIX defines
    bool can_ask_for_groups;
    struct perl *perl; // for the names of the groups
    // Simpler forms, or null: for a search that starts later, and for one that any match will
    // satisfy.
    const struct pattern *past_start;
    const struct pattern *any_match;
    const struct tree *whole_tree; // which `source` spells, even in a simpler form
    struct pool pool;
};

// Null if the pattern is invalid; the caller then owns the message in `error`.
struct pattern *pattern_compile(const struct regex_spec *spec, struct match_cache *cache,
                                struct regex_error *error);

// The number of the Perl-style group called `name`, or UNSET.
size_t pattern_group_number(const struct pattern *pattern, const char *name);

// Whether there is just one group, and it always holds the whole match, as in \<\(.\).
bool pattern_group_is_whole_match(const struct pattern *pattern);

// Whether a search may end in an error, as when it reaches a limit.
static inline bool pattern_may_fail(const struct pattern *pattern) {
    return pattern->perl || pattern->source.hazards.may_loop ||
           pattern->source.hazards.may_overflow;
}

// Whether it is \n and no more.
bool pattern_is_newline(const struct pattern *pattern);

void pattern_free(struct pattern *pattern);

// The time and memory that gnulib regex needs to compile grow with the square of this.
enum { MOST_OPTIONAL_COPIES = 5000 };

// Whether the pattern is beyond that; if so, appends a message that says so.
bool pattern_is_too_large_for_gnulib(const struct pattern *pattern, struct buffer *message);

#endif
