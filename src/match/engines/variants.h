// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One regex is compiled by PCRE2 in several ways, each when it is first needed: for each form of
// text, and for each pass.
#ifndef MATCH_ENGINES_VARIANTS_H
#define MATCH_ENGINES_VARIANTS_H

#include "match/engines/callouts.h"

enum pass {
    PASS_EXISTS = WANT_EXISTS, // these three are plain backtracking
    PASS_SPAN = WANT_SPAN,
    PASS_GROUPS = WANT_GROUPS,
    PASS_MEMO_EXISTS,
    PASS_MEMO_SPAN,
    PASS_MEMO_GROUPS, // in a match that is known
    PASS_COUNT,
};

struct variant {
    struct pcre pcre; // without code if PCRE2 refuses it, as too large
    struct pcre_pattern pattern;
    struct proof proof;
    bool notes_ties;      // the first longest way need not have GNU sed's groups
    size_t alphabet_size; // for FORM_LISTED: when it was written
    size_t bytes_missed;  // and how much has been searched without it since
};

// Set the first five members and zero the rest.
struct variants {
    struct analysis analysis;
    struct text_needs needs;
    struct pcre_scratch *scratch;
    struct callouts *callouts;
    const struct word_list *words; // one that is too long to be written out, or null
    struct proof proofs[2];        // for text of one-byte characters, and for any
    bool proven[2];
    struct variant *compiled[FORM_COUNT][PASS_COUNT];
};

const struct proof *variants_proof(struct variants *variants, bool wide);

struct variant *variants_build(struct variants *variants, enum pcre_form form, enum pass pass);

// `form` is not FORM_LISTED. The result has no code if PCRE2 refuses it.
static inline struct variant *variants_get(struct variants *variants, enum pcre_form form,
                                           enum pass pass) {
    struct variant *variant = variants->compiled[form][pass];
    return variant ? variant : variants_build(variants, form, pass);
}

// For a search of `len` bytes that FORM_CALLOUTS could do. Null while listing the sets would not
// pay.
struct variant *variants_get_listed(struct variants *variants, enum pass pass, size_t len);

void variants_free(struct variants *variants);

#endif
