// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The search for any of many strings, as in \b(alpha|beta|gamma|...)\b. Backtracking would try the
// alternatives one by one at each place. A word set looks for them all at once, so the time does
// not grow with their number.
#ifndef MATCH_ENGINES_WORD_LIST_H
#define MATCH_ENGINES_WORD_LIST_H

#include "match/engines/engine.h"
#include "match/syntax/analysis.h"

struct word_list;

struct word_list_facts {
    const struct node *choice; // whose alternatives have the words; or a table
    bool words_lead;           // each starts its alternative, unlike those of .*one.*|.*two.*|...
    bool has_others;           // a few alternatives have none, as in one|two|...|[0-9]+
    bool is_whole_pattern;     // apart from anchors, and groups around it
    bool sees_line_ends;       // it has anchors, or a word with a newline or a NUL
    size_t frequency;          // a guess, as in analysis.h
};

// Null unless every match takes a key of a table, or one of more alternatives than a `struct
// finder` can look for, and nearly all of these have a string.
struct word_list *word_list_new(struct analysis analysis, struct pool *pool);

const struct word_list_facts *word_list_facts(const struct word_list *list);

// Where the first word starts, whatever the anchors say; or the length of the text.
size_t word_list_find(const struct word_list *list, struct slice text);

// The index of the first alternative, from the one with the index `least` on, whose word starts
// `text` or which has none; or UNSET.
size_t word_list_next(const struct word_list *list, struct slice text, size_t least);

// For a list that is the whole pattern: the first match that starts from `from` to `last`.
enum verdict word_list_search(const struct word_list *list, struct slice text, size_t from,
                              size_t last, struct span *match);

#endif
