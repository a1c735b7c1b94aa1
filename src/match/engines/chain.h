// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Chains: rows (see row.h) in which the next character decides, such as <[^>]*>, \<[a-z]
// or ^([^,]*),([^,]*). They need no backtracking, and where matches are many and short, a call of
// the JIT costs more than the match. chain-search.h runs them.
//
// A chain knows only sets of bytes. So that it can search UTF-8, it is given a copy of the text in
// which each wide character is replaced by its class: characters are in one class if each link
// takes either all of them or none. For [а-я]\+, "да é" becomes C1 81 C1 81 20 C2 82. The first
// byte of a character is C0 plus its class, and the others are 80 plus its class, so no offset
// changes.
#ifndef MATCH_ENGINES_CHAIN_H
#define MATCH_ENGINES_CHAIN_H

#include "char-map.h"
#include "match/syntax/row.h"

enum {
    CHAIN_MOST_LINKS = 32,
    CHAIN_MOST_RUNS = 6,
    CHAIN_MOST_PROBES = 3,
    CHAIN_MOST_CLASSES = 0xf5 - 0xc0, // so that valid UTF-8 looks like such a copy
};

enum link_kind {
    LINK_CHAR,     // one member of the set, perhaps optional
    LINK_RUN,      // several
    LINK_EDGE,     // an anchor: whether there is a member before and after it has to fit `edges`
    LINK_OR_START, // one member, or else the start of the line, as in (^|,)
    LINK_OR_END,   // one member, or else the end of the line
    LINK_BACKREF,  // the text of some earlier links again; the set is that of the first of them
};

// The delimiter is a member only for the edges ^ and $.
struct link {
    enum link_kind kind;
    unsigned edges; // a bit for each allowed 2 * (member before) + (member after)
    size_t run;     // which of the chain's `stops` ends it
    size_t min;
    size_t max;
    struct span group; // for LINK_BACKREF, counted in links
    // Which wide characters it takes: none, all, or those of `charset` or `code`.
    enum wide_members wide;
    struct charset *charset;
    wint_t code; // if there is no charset
    struct byte_set set;
};

// What every match has at a fixed distance from its start.
struct probe {
    size_t offset;
    const struct byte_set *set;
};

struct chain {
    char delimiter;
    bool at_start;
    bool has_backref;
    bool is_one_run;       // the whole pattern is one unbounded run, such as [^,]*
    struct byte_set first; // what a match can start with
    struct probe probes[CHAIN_MOST_PROBES];
    size_t probe_count;
    size_t wide_probe_count; // of those, how many hold where characters differ in length
    struct byte_set stops[CHAIN_MOST_RUNS];
    size_t run_count;
    struct span groups[ROW_MOST_GROUPS + 1]; // counted in links
    size_t group_count;

    bool sees_wide;                       // otherwise it can take the bytes of any text as they are
    bool tells_wide_apart;                // otherwise valid UTF-8 can stand for its own classes
    bool takes_wide;                      // no class so far would need backtracking
    uint32_t classes[CHAIN_MOST_CLASSES]; // for each, a bit for each link that takes it
    size_t class_count;
    struct char_map *classifier; // null until it is needed
    const char *obstacle;        // the first character that it has found no class for

    size_t count;
    struct link links[];
};

// For a search through many lines at once, each of which ends in `delimiter`. Null if the pattern
// is no chain.
struct chain *chain_new(struct analysis analysis, char delimiter, struct pool *pool);

// Frees what is not in the pool.
void chain_release(struct chain *chain);

// Puts the classes of `text` into `out`. Returns how many bytes of it the chain can search so.
size_t chain_classify(struct chain *chain, struct slice text, struct buffer *out);

#endif
