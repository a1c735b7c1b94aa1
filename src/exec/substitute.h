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
bool rewrite_space(struct rewrite *rewrite, struct space *pattern, const struct span *groups);

// The same for any text. What follows the last replacement is left for the caller to copy.
bool rewrite_matches(struct rewrite *rewrite, struct subject *subject, const struct span *groups);

// Replaces each match of a batch that was found in `text`, with its groups if those are wanted.
void rewrite_batch(struct rewrite *rewrite, struct slice text, const struct batch *batch);

// Replaces in the first of many whole lines, if a chain can search them. Returns the lines after
// those, which are for other engines to search before it is worth another try.
struct span rewrite_by_chain(struct rewrite *rewrite, struct slice lines);

#endif
