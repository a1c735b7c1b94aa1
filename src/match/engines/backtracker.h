// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The general engine for basic and extended regexes, on bytes or UTF-8: a bounded backtracker, of
// the kind that RE2 calls BitState. It follows the paths through a program (see instructions.h) in
// order of priority, and the first to reach the furthest end wins. That is POSIX's longest match.
//
// Plain backtracking is quick on nearly all texts, and exponential on a few. So once a search has
// done more work than its text warrants, it marks the states that it comes to (see marks.h).
// Without back-references it is then linear.
#ifndef MATCH_ENGINES_BACKTRACKER_H
#define MATCH_ENGINES_BACKTRACKER_H

#include "match/engines/engine.h"
#include "match/engines/marks.h"
#include "match/engines/prefilter.h"

// Memory that serves every pattern of one thread. All zeros is empty.
struct backtrack_scratch {
    struct buffer stack;
    struct marks marks;
    struct marks marks_with_groups;
};

void backtrack_scratch_free(struct backtrack_scratch *scratch);

struct backtracker;

// `words` may be null, and `collation` is from collation_traits. The result lives in `pool`, and
// compiles the pattern on first use.
struct backtracker *backtracker_new(struct analysis analysis, const struct prefilter *prefilter,
                                    const struct word_list *words, unsigned collation,
                                    struct backtrack_scratch *scratch, struct pool *pool);

// The text has no TEXT_FOREIGN. With back-references the marks have to include the groups, which is
// dear and may not be enough; unless this `is_last_resort`, the answer is then VERDICT_EXHAUSTED.
// After VERDICT_AMBIGUOUS the groups are those of the first way to match.
enum verdict backtracker_search(struct backtracker *machine, struct search *search,
                                bool is_last_resort);

// The rest is for the match that `search` holds.

// False if it is certain that no way to match it sets the groups so.
bool backtracker_allows(struct backtracker *machine, const struct search *search,
                        const struct span *groups);

// Finds the first way in which no loop ends in an empty repetition after others, as POSIX asks: on
// "aa" the group of (a*)* is both letters. False if there is none, as for (a*)*b\1 on "aab".
bool backtracker_find_groups(struct backtracker *machine, const struct search *search,
                             struct span *groups);

#endif
