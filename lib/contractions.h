// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Contractions: collating elements of several characters, such as "ch" in Czech or "aa" in Danish.
// glibc's regex lets a range or a negated list take one as if it were a single character.
#ifndef CONTRACTIONS_H
#define CONTRACTIONS_H

#include "chars.h"

enum { CONTRACTION_CODES = 0x20000 }; // higher codes share the bits of lower ones

// Each is known by its second character, in either case, which errs on the side of yes.
struct contractions {
    bool has_pairs;                         // some continue with an ASCII character:
    uint64_t pairs[0x80][0x100 / 64];       // [that character] has a bit for the byte before it
    uint64_t marks[CONTRACTION_CODES / 64]; // a bit for each other character that continues one
};

// Reads them from the locale. The caller frees the result.
struct contractions *contractions_load(void);

// `code` is a byte in a single-byte locale.
static inline bool contractions_have_mark(const struct contractions *contractions, wint_t code) {
    return contractions->marks[code % CONTRACTION_CODES / 64] >> code % 64 & 1;
}

// Whether one of the pairs is in `text`.
bool contractions_have_pair_in(const struct contractions *contractions, struct slice text);

#endif
