// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The s command: finding the matches, and building the text with their replacements.
#ifndef EXEC_SUBSTITUTE_H
#define EXEC_SUBSTITUTE_H

#include "exec/space.h"
#include "match/matcher.h"
#include "script/program.h"

// Text being rebuilt into `out`. What lies before `copied` has been dealt with.
struct rewrite {
    const struct substitution *substitution;
    const struct regex *regex; // never the empty one
    struct matcher *matcher;
    struct case_tables *cases;
    struct buffer *out;
    uintmax_t *count; // of the replacements
    char delimiter;
    const char *copied;
};

// Edits the pattern space, given its first match. False if there were too few matches to replace
// any.
bool rewrite_space(struct rewrite *rewrite, struct space *pattern_space, const struct span *groups);

// The next two replace in a text that is no pattern space. What follows the last replacement is
// left for the caller to copy.

// `lines` is not empty, and each of them ends in the delimiter.
void rewrite_lines(struct rewrite *rewrite, struct slice lines);

// One match that was found in `text`, with its groups if those are wanted.
void rewrite_match(struct rewrite *rewrite, struct slice text, const struct span *groups);

static inline struct match_query query_of(const struct substitution *substitution) {
    if (substitution->looks_up)
        return (struct match_query){substitution->want, .global = true};
    return (struct match_query){substitution->want, substitution->occurrence, substitution->global};
}

#endif
