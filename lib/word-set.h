// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds which of many words start at a place in a text, in a time that hardly depends on their
// number. The text is hashed one character after another, for as long as some word begins with what
// has been seen. That does the work of a trie in far less memory.
#ifndef WORD_SET_H
#define WORD_SET_H

#include <stdint.h>

#include "pool.h"

// Which letters count as equal. PCRE2 takes all the cases of a letter for that, so that both σ and
// ς match Σ, while the Turkish İ and ı match only themselves.
// FOLD_ASCII goes by bytes, and leaves all other letters as they are.
enum case_folding { FOLD_NONE, FOLD_ASCII, FOLD_BY_CAPITAL, FOLD_AS_PCRE2 };

// It never changes, so threads can share it.
struct word_set;

// The words outlive the set, and are valid text if it folds by characters. With `drops_repeats`,
// one that is equal to an earlier one is never found.
struct word_set *word_set_new(const struct slice *words, size_t count, enum case_folding folding,
                              bool drops_repeats, struct pool *pool);

// The first place in padded `text`, from `at` on and before `end`, at which a word may start; or
// `end`.
size_t word_set_candidate(const struct word_set *set, struct slice text, size_t at, size_t end);

// A word that starts a text, and a cursor from which word_set_next finds the other such words. A
// search begins with a cursor of all zeros, which passes over empty words.
struct word_match {
    size_t len;   // in the text
    size_t index; // among the words
    size_t steps; // the bytes or characters that have been hashed
    uint64_t hash;
    uint32_t next; // the rest of that hash's bucket
};

// A cursor to begin with that finds the empty words too.
struct word_match word_set_before_empty(const struct word_set *set);

// Moves on to the next word that starts `text`; the shorter ones come first. False if there is
// none.
bool word_set_next(const struct word_set *set, struct slice text, struct word_match *match);

// The length of the last of those in padded `text`, or 0.
size_t word_set_longest(const struct word_set *set, struct slice text);

// The characters in the first of those that has at least `least`, or SIZE_MAX.
size_t word_set_shortest_from(const struct word_set *set, struct slice text, size_t least);

// The index of the word that is all of `text`, or SIZE_MAX.
size_t word_set_find(const struct word_set *set, struct slice text);

// The greatest length below `limit`, which is not 0, that a word has, in characters;
// or 0.
size_t word_set_length_below(const struct word_set *set, size_t limit);

#endif
