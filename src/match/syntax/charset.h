// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which characters an atom of a regex matches. Ranges and case follow the locale in ways
// that only gnulib regex knows, so it is asked, one character at a time, and the answers kept. For
// a Perl-style atom, PCRE2 is.
#ifndef MATCH_SYNTAX_CHARSET_H
#define MATCH_SYNTAX_CHARSET_H

#include "match/spec.h"
#include "match/text/alphabet.h"

// A set's relation to the characters of more than one byte.
enum wide_members { WIDE_NONE, WIDE_ALL, WIDE_SOME };

struct charset {
    struct byte_set narrow;  // the members that are one byte long
    uint64_t narrow_bits[4]; // the same
    enum wide_members wide;
    unsigned collation; // see charset_collation
    uint8_t *answers;   // for charset_has: 0 if not asked yet, else 1 + whether it is a member
};

enum { CHARSET_BUCKETS = 61 };

// The sets met so far, and the characters. All zeros is an empty collection.
struct charsets {
    struct known_set *buckets[CHARSET_BUCKETS];
    struct alphabet alphabet;
};

void charsets_free(struct charsets *sets);

struct bracket_facts {
    bool valid;
    bool looks_like_class; // [:space:], which dfa reports as a slip for [[:space:]]
    bool has_mixed_range;  // case is ignored, and it has a range such as A-z
};

struct bracket_facts charset_examine(struct charsets *sets, const struct regex_spec *spec,
                                     struct slice bracket);

// Which of the traits in TEXT_COLLATED change what such a set matches.
unsigned charset_collation(struct slice atom);

// Whether it has every letter of the scripts other than Latin, and every contraction of them: [^>].
bool charset_has_all_other_scripts(struct slice atom);

// The set of a dot, a bracket expression, one of \w \W \s \S, or a letter whose case is ignored.
struct charset *charset_of(struct charsets *sets, const struct regex_spec *spec, struct slice atom);

// The characters that make up words.
struct charset *charset_of_words(struct charsets *sets, enum dialect dialect);

enum { MOST_CASES = 33 };

// Stores the code and those of its other cases, and returns how many they are: 3 for σ, ς and Σ.
size_t charset_all_cases(wint_t code, uint32_t cases[MOST_CASES]);

bool charset_ask(struct charset *set, uint32_t code);

// Whether a UTF-8 character of several bytes is a member.
static inline bool charset_has(struct charset *set, uint32_t code) {
    if (set->wide != WIDE_SOME)
        return set->wide == WIDE_ALL;
    if (set->answers && code < REMEMBERED_CODES && set->answers[code])
        return set->answers[code] > 1;
    return charset_ask(set, code);
}

// For a text on which collation has a say: the length of the wide character or the contraction that
// starts it, if the set takes that as one member; or 0.
size_t charset_irregular_length(struct charset *set, struct slice text);

bool invalid_byte_is_word(const struct charset *words, unsigned char byte);

bool wide_word_is_beside(struct charset *words, struct slice text, size_t at, bool is_before);

// Whether a character of `words` ends at the offset `at`, or without `is_before` starts there.
static inline bool word_is_beside(struct charset *words, struct slice text, size_t at,
                                  bool is_before) {
    const int byte = slice_at(text, at - is_before);
    return byte >= 0x80 && locale.encoding == ENCODING_UTF8
               ? wide_word_is_beside(words, text, at, is_before)
               : byte >= 0 && words->narrow.has[byte];
}

#endif
