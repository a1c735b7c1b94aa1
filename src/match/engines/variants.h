// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One regex is compiled by PCRE2 in several ways, each when it is first needed: for each kind of
// text, each goal, and each kind of control.
#ifndef MATCH_ENGINES_VARIANTS_H
#define MATCH_ENGINES_VARIANTS_H

#include "match/engines/callouts.h"

struct variant {
    struct pcre pcre; // without code if PCRE2 refuses it
    struct pcre_pattern pattern;
    size_t alphabet_size; // when it was written
    size_t work_missed;   // since it went out of date
};

// Set the first five members and zero the rest.
struct variants {
    struct analysis analysis;
    struct text_needs needs;
    struct pcre_scratch *scratch;
    struct ways *ways;      // for the callouts
    bool may_refuse;        // a text, rather than compile again at once
    struct proof proofs[2]; // [wide]
    bool proven[2];
    struct variant *compiled[2 * 2 * 3 * 3 * 2]; // by the members of the request
};

// Steps allowed at one starting place without a meter.
enum { UNMETERED_STEPS = 2000 };

const struct proof *variants_proof(struct variants *variants, bool wide);

// Null if there is none for a search of `len` bytes, or none yet.
struct variant *variants_get(struct variants *variants, struct pcre_request request, size_t len);

// Whether a variant for wide text knows the whole alphabet.
static inline bool variant_is_current(const struct variants *variants,
                                      const struct variant *variant) {
    return !variants->needs.alphabet ||
           variant->alphabet_size == variants->analysis.sets->alphabet.size;
}

void variants_free(struct variants *variants);

#endif
