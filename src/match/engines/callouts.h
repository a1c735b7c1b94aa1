// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What happens when PCRE2 calls back during a search. Backtracking finds the first way to match,
// and POSIX wants the longest. So a callout at the end of the pattern notes each way and sends
// PCRE2 back for the next. Other callouts keep the memo, and answer questions about the text.
#ifndef MATCH_ENGINES_CALLOUTS_H
#define MATCH_ENGINES_CALLOUTS_H

#include "match/engines/memo.h"
#include "match/engines/pcre-pattern.h"
#include "match/engines/pcre.h"

// What a callout makes PCRE2 return, beside its own results.
enum {
    CALLOUTS_GAVE_UP = PCRE2_ERROR_CALLOUT,
    CALLOUTS_FOUND_START =
        PCRE2_ERROR_NULL, // at `start`, from where alone the ways are to be tried
};

// What is done with the ways to match.
enum purpose {
    PURPOSE_LONGEST, // find it
    PURPOSE_SET,     // find the first that ends where `wanted` does, for its groups
    PURPOSE_VERIFY,  // find one with all the groups of `wanted`; there is then no memo
};

struct callouts {
    const struct tree *tree;
    struct span *other; // room for a second set of groups
    struct memo memo;

    // For one search.
    const struct pcre_pattern *pattern;
    struct slice text;
    enum purpose purpose;
    bool first_is_longest;
    bool notes_ties; // go on until it is known whether the groups can be set otherwise
    bool allows_empty_repetitions;
    const struct span *wanted;
    size_t calls_left; // for PURPOSE_VERIFY
    size_t origin;     // of the positions in the memo
    struct span *best; // its start is UNSET until there is one
    bool tied;

    // For one call of PCRE2.
    struct span fragment;
    size_t last_start; // of its window
    size_t start;
    size_t contraction_end;
};

int callouts_answer(pcre2_callout_block *block, void *context);

// Stores the regex's groups, but not the match, given `count` pairs of PCRE2's offsets.
static inline void callouts_read_groups(const struct callouts *callouts, const size_t *offsets,
                                        size_t count, struct span *groups) {
    const size_t base = callouts->fragment.start;
    for (size_t i = 1; i <= callouts->tree->group_count; i++)
        groups[i] = (struct span){UNSET, UNSET};
    for (size_t i = 1; i < count; i++) {
        const unsigned number = callouts->pattern->captures[i - 1].group;
        const struct span span = {base + offsets[2 * i], base + offsets[2 * i + 1]};
        // Of the copies of a group, the one that matched last counts.
        if (number > 0 && offsets[2 * i] != PCRE2_UNSET &&
            (groups[number].start == UNSET || span.start >= groups[number].end))
            groups[number] = span;
    }
}

#endif
