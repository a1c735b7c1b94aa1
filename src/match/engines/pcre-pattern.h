// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A basic or extended regex as a pattern for PCRE2, with callouts at the places where
// backtracking can branch. Through those the work is counted, and work done before is cut off.
#ifndef MATCH_ENGINES_PCRE_PATTERN_H
#define MATCH_ENGINES_PCRE_PATTERN_H

#include "match/engines/pcre-leaves.h"
#include "match/syntax/proof.h"

enum goal {
    GOAL_ANY,       // any match will do
    GOAL_FIRST,     // the first way to match
    GOAL_EVERY_WAY, // each way ends in CALLOUT_END
};

enum control {
    CONTROL_NONE,     // no branch points
    CONTROL_METERED,  // one before each choice and repeat
    CONTROL_MEMOIZED, // also one before each repetition
};

struct pcre_request {
    struct pcre_text text;
    enum goal goal;
    enum control control;
    bool captures; // otherwise only the groups that are referred to do
};

struct branch_point {
    // Before a repeat of one character, its run has at most `reach` bytes, and none of `stops`.
    const struct byte_set *stops; // may be null
    size_t reach;
    bool memoizable; // what can follow depends only on the place and on the groups
};

// What one of PCRE2's groups stands for.
struct capture {
    unsigned group; // the regex's number for it; 0 if it only marks where that group was opened
    bool referenced;
};

struct pcre_pattern {
    struct buffer text;
    struct branch_point *branch_points;
    size_t branch_point_count;
    struct capture *captures; // [PCRE2's number - 1]
    size_t capture_count;
    struct pool pool;
};

struct pcre_pattern pcre_pattern_new(struct analysis analysis, const struct proof *proof,
                                     struct pcre_request request);

// A callout's number is a byte, so one with a higher number has it as its string.
enum { LAST_NUMBERED_CALLOUT = 255 };

void pcre_pattern_free(struct pcre_pattern *pattern);

// If the pattern starts with X* or X+, this X. When an attempt fails, so would those that start
// later in the same run of X.
const struct node *leading_run(const struct tree *tree);

#endif
