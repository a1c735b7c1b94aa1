// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Chains: rows of classes and edges in which the next byte decides, such as <[^>]*>, \<[a-z] or
// ^([^,]*),([^,]*). They need no backtracking, and where matches are many and short, a call of the
// JIT costs more than the match. chain-search.h runs them.
#ifndef MATCH_ENGINES_CHAIN_H
#define MATCH_ENGINES_CHAIN_H

#include "match/syntax/analysis.h"

enum { CHAIN_MOST_LINKS = 32, CHAIN_MOST_RUNS = 6, CHAIN_MOST_PROBES = 3, CHAIN_MOST_GROUPS = 9 };

enum link_kind {
    LINK_BYTE, // one member of the set, perhaps optional
    LINK_RUN,  // several
    LINK_EDGE, // a place between a member and a byte that is none, or the like
};

// The delimiter is a member only for the edges ^ and $.
struct link {
    enum link_kind kind;
    unsigned edges; // a bit for each allowed 2 * (member before) + (member after)
    size_t run;     // which of the chain's `stops` ends it
    size_t min;
    size_t max;
    struct byte_set set;
};

// What every match has at a fixed distance from its start.
struct probe {
    size_t offset;
    struct byte_set set;
};

// The multibyte text that a chain can take byte by byte.
enum chain_width {
    CHAIN_TAKES_ASCII,
    CHAIN_TAKES_VALID,
    CHAIN_TAKES_ANY,
    CHAIN_TAKES_INVALID, // in which no high byte is part of a character, as in Latin-1
};

struct chain {
    char delimiter;
    enum chain_width width;
    bool at_start;
    struct probe probes[CHAIN_MOST_PROBES];
    size_t probe_count;
    struct byte_set stops[CHAIN_MOST_RUNS];
    size_t run_count;
    struct span groups[CHAIN_MOST_GROUPS + 1]; // counted in links
    size_t group_count;
    size_t count;
    struct link links[];
};

// For a search through many lines at once, each of which ends in `delimiter`. Null if the pattern
// is no chain. With `for_invalid`, its width is CHAIN_TAKES_INVALID.
struct chain *chain_new(struct analysis analysis, char delimiter, bool for_invalid,
                        struct pool *pool);

#endif
