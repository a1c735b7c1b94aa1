// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs of one character class, such as [0-9], \w\+ or [[:space:]]*, for the literal search.
#ifndef MATCH_ENGINES_CLASS_H
#define MATCH_ENGINES_CLASS_H

#include "match/engines/engine.h"
#include "match/syntax/analysis.h"

struct class_search {
    struct byte_set members; // of one byte
    struct byte_set others;
    struct byte_set starts; // the members, and the bytes that need a closer look
    bool optional;
    bool many;
    bool unsure_of_high;  // a byte that is not ASCII needs one
    struct charset *wide; // which this can give it, in UTF-8; else null
};

// Null if `piece` is not a class, once or repeated without a count.
struct class_search *class_new(struct analysis analysis, const struct node *piece,
                               struct pool *pool);

// The run that starts at `start`.
enum verdict class_match(const struct class_search *class, struct slice text, size_t start,
                         struct span *match);

// The first run from `from` on, and the first that reaches the end of the text.
enum verdict class_find(const struct class_search *class, struct slice text, size_t from,
                        struct span *match);
enum verdict class_find_at_end(const struct class_search *class, struct slice text, size_t from,
                               struct span *match);

#endif
