// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The literal search, for patterns that need no regex machinery: a string, or with word-list.h a
// choice of many strings, each of which may be anchored; and a run that ends the text, such as
// [[:space:]]*$, which is found by going backwards. It takes the text for bytes or for UTF-8, in
// which bytes that look like a character are that character.
#ifndef MATCH_ENGINES_LITERAL_H
#define MATCH_ENGINES_LITERAL_H

#include "match/engines/engine.h"
#include "match/engines/word-list.h"
#include "scan.h"

struct literal_search {
    bool at_start;
    bool at_end;
    struct slice string;
    struct finder *finder;         // of the string
    const struct word_list *words; // if not null, this is looked for instead
    const bool *last_run;          // likewise a run of these bytes, before $
    struct charset *wide;          // and of its multibyte members; or null
    size_t min;                    // of the characters in that: 0 or 1
    size_t max;
};

// Null if the pattern has another shape. `words` is its word list, or null.
struct literal_search *literal_new(struct analysis analysis, const struct word_list *words,
                                   struct pool *pool);

enum verdict literal_search(const struct literal_search *literal, struct slice text, size_t from,
                            struct span *match);

// Whether literal_search_all can be used: the pattern is bare, and never matches the empty string.
bool literal_can_search_all(const struct literal_search *literal);

// Adds the matches from `*from` on to `batch`, and moves that on. It stops when the batch is nearly
// full, and where another engine must decide. False if there are no more.
bool literal_search_all(const struct literal_search *literal, struct slice text, size_t *from,
                        struct batch *batch);

// Fills `batch` with the first match in each of the next few `lines`, or with WANT_EXISTS with
// those lines. False if it had to stop at a line that another engine must decide.
bool literal_search_lines(const struct literal_search *literal, struct slice lines, enum want want,
                          size_t *from, struct batch *batch);

// Whether matches are found the same in many lines at once as in each line alone.
bool literal_ignores_lines(const struct literal_search *literal, char delimiter);

#endif
