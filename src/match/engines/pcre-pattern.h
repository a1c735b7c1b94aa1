// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A basic or extended regex as a pattern for PCRE2.
#ifndef MATCH_ENGINES_PCRE_PATTERN_H
#define MATCH_ENGINES_PCRE_PATTERN_H

#include "match/engines/pcre-leaves.h"
#include "match/engines/word-list.h"
#include "match/syntax/proof.h"

enum goal {
    GOAL_ANY,        // any match will do
    GOAL_FIRST,      // the first way to match
    GOAL_EXHAUSTIVE, // each way ends in CALLOUT_END
};

struct pcre_request {
    enum pcre_form form;
    enum goal goal;
    bool memoized;                 // has a CALLOUT_MEMO wherever backtracking can branch
    const struct word_list *words; // if not null, callouts look its words up
    bool captures;                 // otherwise only the groups that are referred to do
};

// What one of PCRE2's groups stands for.
struct capture {
    unsigned group;    // the regex's number for it; 0 if it is empty, and only marks a place
    unsigned start_of; // if not 0, it is empty, and marks where this group began
};

struct pcre_pattern {
    struct pcre_source source;
    size_t memo_count;        // of such callouts
    struct capture *captures; // [PCRE2's number - 1]
    size_t capture_count;
    const struct word_list *words;
};

struct pcre_pattern pcre_pattern_new(struct analysis analysis, const struct proof *proof,
                                     struct pcre_request request);

void pcre_pattern_free(struct pcre_pattern *pattern);

#endif
