// Which characters an atom of a regex matches. Ranges, classes and case follow the locale in ways
// that only gnulib regex knows, so it is asked, one character at a time, and the answers kept.
#ifndef MATCH_SYNTAX_CHARSET_H
#define MATCH_SYNTAX_CHARSET_H

#include "match/syntax/tree.h"
#include "scan.h"

// A set's relation to the characters of more than one byte.
enum wide_members { WIDE_NONE, WIDE_ALL, WIDE_SOME };

struct code_range {
    uint32_t first;
    uint32_t last;
};

struct charset {
    struct byte_set narrow; // the members that are one byte long
    enum wide_members wide;
    bool takes_clusters; // may match a collating element of several characters
    // For WIDE_SOME: the members within the first `pages_learnt` pages of the alphabet, sorted.
    struct code_range *ranges;
    size_t range_count;
    size_t pages_learnt;
    uint8_t *answers; // for charset_has: 0 if not asked yet, else 1 + whether it is a member
};

struct bracket_facts {
    bool valid;
    bool quirky;
    bool has_digit_range;
};

struct bracket_facts charset_examine(const struct regex_spec *spec, struct slice bracket);

// Whether an atom stands for nothing but its own bytes.
bool atom_is_literal(const struct regex_spec *spec, const struct node *atom);

// The set of an atom that is not literal. Equal atoms share one set, which is never freed.
struct charset *charset_of(const struct regex_spec *spec, const struct node *atom);

// The characters that make up words.
struct charset *charset_of_words(void);

bool charset_ask(struct charset *set, uint32_t code);

// Whether a UTF-8 character of several bytes is a member.
static inline bool charset_has(struct charset *set, uint32_t code) {
    if (set->wide != WIDE_SOME)
        return set->wide == WIDE_ALL;
    if (set->answers && code <= UINT16_MAX && set->answers[code])
        return set->answers[code] > 1;
    return charset_ask(set, code);
}

// Brings `ranges` up to date with the alphabet.
void charset_learn(struct charset *set);

// Whether the locale collates a pair of ASCII letters as one, as Czech does with "ch".
bool locale_clusters_ascii(void);

// A summary of a set for reasoning about patterns: a bit for each one-byte member. In a multibyte
// locale the upper half is set as a whole if there may be wide members.
struct char_mask {
    uint64_t words[4];
};

struct char_mask mask_of_atom(const struct regex_spec *spec, const struct node *atom);

static inline bool mask_has(struct char_mask mask, unsigned char byte) {
    return mask.words[byte / 64] >> (byte % 64) & 1;
}

static inline struct char_mask mask_union(struct char_mask a, struct char_mask b) {
    for (size_t i = 0; i < 4; i++)
        a.words[i] |= b.words[i];
    return a;
}

#endif
