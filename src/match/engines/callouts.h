// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What happens in PCRE2's callouts during one search: the work is counted, states are memoized,
// and of the ways to match the longest is kept.
#ifndef MATCH_ENGINES_CALLOUTS_H
#define MATCH_ENGINES_CALLOUTS_H

#include "match/engines/budget.h"
#include "match/engines/memo.h"
#include "match/engines/pcre-pattern.h"
#include "match/engines/pcre.h"

// What a callout makes PCRE2 return, beside its own results.
enum {
    WAYS_OVER_BUDGET = PCRE2_ERROR_CALLOUT,
    WAYS_START_FOUND = PCRE2_ERROR_NULL, // at `attempt`, from where the ways are to be tried
};

struct ways {
    // Fixed for the search.
    const struct pcre_pattern *pattern;
    const struct tree *tree;
    struct slice text;
    bool first_is_longest;
    bool notes_ties;           // go on until it is known whether the groups can be set otherwise
    const struct span *wanted; // if not null, only a way with these groups counts
    bool leaves_ties;          // to gnulib, so that one is enough
    struct memo *memo;         // or null
    size_t origin;             // of the positions in the memo
    struct span *other;        // room for a second set of groups

    // For one call of PCRE2.
    struct span fragment;
    size_t last_attempt;

    struct meter meter;
    struct span *best; // its start is UNSET until there is one
    bool tied;
    size_t attempt;
};

int ways_callout(pcre2_callout_block *block, void *context);

// Stores the regex's groups, but not the match, given `count` pairs of PCRE2's offsets.
static inline void ways_read_groups(const struct ways *ways, const size_t *offsets, size_t count,
                                    struct span *groups) {
    const size_t base = ways->fragment.start;
    for (size_t i = 1; i <= ways->tree->group_count; i++)
        groups[i] = (struct span){UNSET, UNSET};
    for (size_t i = 1; i < count; i++) {
        const unsigned number = ways->pattern->captures[i - 1].group;
        const struct span span = {base + offsets[2 * i], base + offsets[2 * i + 1]};
        // Of the copies of a group, the one that matched last counts.
        if (number > 0 && offsets[2 * i] != PCRE2_UNSET &&
            (groups[number].start == UNSET || span.start >= groups[number].end))
            groups[number] = span;
    }
}

#endif
