// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The prefilter says where matches may start, with quick scans alone. It looks for something that
// every match contains (a literal, one of many words, or a rare class) and goes back from there as
// far as the part of the pattern before it can reach.
#ifndef MATCH_ENGINES_PREFILTER_H
#define MATCH_ENGINES_PREFILTER_H

#include "match/engines/word-list.h"
#include "match/syntax/required.h"

struct prefilter {
    // At most one of these three is what is looked for.
    const struct word_list *words;
    const struct required *literals;
    const struct byte_set *bytes;
    bool is_rare; // most lines are expected to lack it
    size_t slack; // a literal may start so much before the place that is found
    struct extent before;
    bool at_start;
    bool at_end; // matches end at the end of the text, and `before` is the whole pattern's
    // If there is a leading run: the bytes that may be no part of it.
    const struct byte_set *run_ends;
    bool run_is_long; // as that of a dot, so that it is worth a call of its own to skip it
    bool run_takes_all;
};

// `literals` and `words` may be null.
struct prefilter prefilter_new(struct analysis analysis, const struct required *literals,
                               const struct word_list *words, struct pool *pool);

// The same, for a text in which `$` holds in two places; see `ends_before_newline` in tree.h.
struct prefilter prefilter_for_final_newline(struct prefilter prefilter);

// Where the first sign of a match is, or the length of the text; 0 if there is no telling. This
// holds for a text with any traits, and for many lines at once.
static inline size_t prefilter_find(const struct prefilter *prefilter, struct slice text) {
    if (prefilter->literals)
        return required_find(prefilter->literals, text);
    if (prefilter->words)
        return word_list_find(prefilter->words, text);
    return prefilter->bytes ? scan_set_nearby(text, prefilter->bytes) : 0;
}

static inline bool prefilter_has_target(const struct prefilter *prefilter) {
    return prefilter->literals || prefilter->words || prefilter->bytes;
}

static inline bool prefilter_rejects(const struct prefilter *prefilter, struct slice text) {
    return prefilter_has_target(prefilter) && prefilter_find(prefilter, text) == text.len;
}

// Places where a match may start, both ends included.
struct window {
    size_t first;
    size_t last;
};

#define NO_WINDOW ((struct window){UNSET, UNSET})

// The first window from `from` on, or NO_WINDOW.
struct window prefilter_window(const struct prefilter *prefilter, struct slice text, size_t from);

#endif
