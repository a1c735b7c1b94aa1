// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Running a chain over many lines. A stretch of text is first turned into bitmaps, with a bit for
// each byte: where a match may start, and where each run ends. Finding the next start, or the end
// of a run, is then a count of zeros, with no branch that depends on the length of a word.
#ifndef MATCH_ENGINES_CHAIN_SEARCH_H
#define MATCH_ENGINES_CHAIN_SEARCH_H

#include "match/engines/chain.h"

// Set the fields before `from` and zero the rest.
struct chain_search {
    const struct chain *chain;
    struct slice lines;
    const char *classes; // of the lines; or the lines themselves, if that comes to the same
    bool is_wide;        // a character may have several bytes
    size_t base;         // is added to the offsets of the matches
    struct match_query query;
    bool has_prefilter; // so the other engines are quick where matches are few

    size_t from;
    uintmax_t count; // of the matches in the line that ends before `line_end`
    size_t line_end;
    size_t matched_before; // just after the end of the last match, or 0
    ptrdiff_t gain;        // over the other engines, in about nanoseconds
};

// Fills `batch` with the next matches, each followed by its groups if those are wanted. False if
// it has stopped at `from`, which is the end or else a place where others would be quicker.
bool chain_search_next(struct chain_search *search, struct batch *batch);

#endif
