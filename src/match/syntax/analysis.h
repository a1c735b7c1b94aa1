// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which bytes the parts of a pattern can take: first, as in a parser's FIRST sets, or at all.
// None of this holds for a text with TEXT_COLLATED or TEXT_FOREIGN.
#ifndef MATCH_SYNTAX_ANALYSIS_H
#define MATCH_SYNTAX_ANALYSIS_H

#include "match/syntax/tree.h"

// A tree, and where the sets of its atoms are kept.
struct analysis {
    const struct tree *tree;
    struct charsets *sets;
};

// Whether a tree has a meaning of its own, and is shallow enough to be walked again and again.
static inline bool can_analyse(const struct tree *tree) {
    return tree->root && !tree->gnulib_only && tree->depth <= 100;
}

// For an atom that is not literal.
static inline struct charset *set_of_atom(struct analysis analysis, const struct node *atom) {
    return charset_of(analysis.sets, analysis.tree->spec, atom->text);
}

// For each byte, whether the atom takes it as a whole character. The atom is a set, or has one
// byte.
const bool *members_of_atom(struct analysis analysis, const struct node *atom);

// The set to ask about multibyte characters, or null if the atom is literal or has none.
struct charset *wide_members_of_atom(struct analysis analysis, const struct node *atom);

// A bit for each byte. In a multibyte locale the upper half is set as a whole if any wide
// character may be meant.
struct char_mask {
    uint64_t words[4];
};

#define EVERY_BYTE ((struct char_mask){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}})

static inline bool mask_has(const struct char_mask *mask, unsigned char byte) {
    return mask->words[byte / 64] >> (byte % 64) & 1;
}

static inline struct char_mask mask_of_byte(unsigned char byte) {
    struct char_mask mask = {0};
    mask.words[byte / 64] = UINT64_C(1) << byte % 64;
    return mask;
}

static inline bool masks_overlap(struct char_mask a, struct char_mask b) {
    for (size_t i = 0; i < 4; i++)
        if (a.words[i] & b.words[i])
            return true;
    return false;
}

static inline struct char_mask mask_union(struct char_mask a, struct char_mask b) {
    for (size_t i = 0; i < 4; i++)
        a.words[i] |= b.words[i];
    return a;
}

enum { NO_BYTE = -1, SEVERAL_BYTES = -2 };

// The one byte that the mask lacks, as that of [^,] lacks the comma; or one of those two.
static inline int mask_only_gap(const struct char_mask *mask) {
    int gap = NO_BYTE;
    for (int i = 0; i < 4 && gap != SEVERAL_BYTES; i++) {
        const uint64_t gaps = ~mask->words[i];
        if (gaps)
            gap = gap == NO_BYTE && !(gaps & (gaps - 1)) ? 64 * i + __builtin_ctzll(gaps)
                                                         : SEVERAL_BYTES;
    }
    return gap;
}

static inline int mask_only_member(struct char_mask mask) {
    return mask_only_gap(
        &(struct char_mask){{~mask.words[0], ~mask.words[1], ~mask.words[2], ~mask.words[3]}});
}

void byte_set_add_mask(struct byte_set *set, struct char_mask mask);

// Guesses, in occurrences per so many bytes.
enum { FREQUENCY_OF_ANY = 10000 };
size_t frequency_of_byte(unsigned byte);
size_t frequency_of(struct char_mask mask);

// The characters that a match of `node` can begin with.
struct char_mask first_of(struct analysis analysis, const struct node *node);

// The same for the pieces from `piece` on, followed by something that begins with `follow`.
struct char_mask first_of_rest(struct analysis analysis, const struct node *piece,
                               struct char_mask follow);

// A bound on a stretch of text.
struct extent {
    size_t bytes;             // at most so long; SIZE_MAX for any length
    struct char_mask through; // and made of these
};

// What `node` can take.
struct extent extent_of(struct analysis analysis, const struct node *node);

// One after the other, and one or the other.
struct extent extent_sum(struct extent a, struct extent b);
struct extent extent_union(struct extent a, struct extent b);

// The start of the longest such stretch that ends at `end` and not before `floor`.
static inline size_t extent_start(const struct extent *extent, struct slice text, size_t floor,
                                  size_t end) {
    if (end - floor > extent->bytes)
        floor = end - extent->bytes;
    const int gap = mask_only_gap(&extent->through);
    if (gap == NO_BYTE)
        return floor;
    if (gap != SEVERAL_BYTES)
        return floor + scan_past_last(slice_range(text, floor, end), (char)gap);
    while (end > floor && mask_has(&extent->through, (unsigned char)text.data[end - 1]))
        end--;
    return end;
}

// If the pattern starts with X* or X+, this X. When an attempt fails, so would those that start
// later in the same run of X.
const struct node *leading_run(const struct tree *tree);

// Whether it matters to the pattern where multibyte characters begin and end. Otherwise it can take
// any text as bytes.
bool sees_wide_characters(struct analysis analysis);

// Those of the traits in TEXT_COLLATED that can change what the pattern matches.
unsigned collation_traits(struct analysis analysis);

// Whether every match begins at the start of the text.
bool starts_at_text_start(const struct node *node);

// Whether every match ends at its end.
bool ends_at_text_end(const struct node *node);

#endif
