// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Required literals: a few strings of which every match of a pattern contains at least one.
// A text without any of them is rejected at the speed of a vector scan.
#ifndef MATCH_SYNTAX_REQUIRED_H
#define MATCH_SYNTAX_REQUIRED_H

#include "match/syntax/tree.h"

struct required {
    struct finder finder;
    const struct node *starts[FINDER_MOST_NEEDLES]; // where each stands
    // With case ignored, i and s also match letters outside ASCII, such as the dotless i. This
    // finds those. Null if the strings are all there is to it.
    struct finder *other_cases;
};

// Null if there are none.
struct required *required_new(const struct tree *tree, struct pool *pool);

size_t required_find_in_any_case(const struct required *required, struct slice text);

// Where the first sign of a match is, or the length of the text. If there are other cases, the
// first literal may start up to REQUIRED_SLACK bytes before that.
static inline size_t required_find(const struct required *required, struct slice text) {
    return required->other_cases ? required_find_in_any_case(required, text)
                                 : finder_find(&required->finder, text);
}

enum { REQUIRED_SLACK = 32 }; // the longest literal

#endif
