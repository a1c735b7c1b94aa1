// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Going through many matches, a batch at a time: those of one subject, or those of a block of
// lines, each of which is a subject of its own. Matches do not overlap, and an empty one right
// after another does not count: a* has two in "baa".
#ifndef MATCH_MATCHES_H
#define MATCH_MATCHES_H

#include "match/engines/chain-search.h"
#include "match/matcher.h"

// Goes through lines, stopping only at those in which there may be a match.
struct line_cursor {
    size_t next; // the start of the first line that has not been taken
    struct subject line;
};

// How far the search of one subject has got.
struct subject_cursor {
    struct subject *subject;  // null once it is finished
    const struct span *known; // the next match, if that has been found already
    size_t base;              // where the subject starts in the whole text
    size_t from;
    size_t previous_end;
    uintmax_t count; // of the matches so far, wanted or not
};

// Only matches.c looks inside.
struct matches {
    struct matcher *matcher;
    struct match_query query;
    struct slice lines;
    const struct literal_search *literal; // if it may take all of the text
    bool may_chain;
    size_t unchained_end; // the lines before this are not offered to the chain
    struct chain_search chain;
    struct line_cursor line_cursor;
    struct subject_cursor cursor;
};

// `first` is what matcher_search has just found from the start of the subject.
void matches_in_subject(struct matches *matches, struct matcher *matcher, struct match_query query,
                        struct subject *subject, const struct span *first);

// `lines` is not empty, and each of them ends in the same delimiter.
void matches_in_lines(struct matches *matches, struct matcher *matcher, struct match_query query,
                      struct slice lines);

// False if there are no more. Offsets count from the start of the subject, or of all the lines.
// With WANT_EXISTS a span is that of a line that has a match, without its delimiter.
bool matches_next(struct matches *matches, struct batch *batch);

// Whether one of `lines` has a match.
bool matches_some_line(struct matcher *matcher, struct slice lines);

// The start of the first of `lines` that may have a match, or their length. This takes about linear
// time and never fails.
size_t first_line_that_may_match(struct matcher *matcher, struct slice lines);

#endif
