// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Contractions: collating elements of several characters, such as "ch" in Czech or "aa" in Danish.
// glibc's regex lets a range or a negated list take one as if it were a single character.
#ifndef CONTRACTIONS_H
#define CONTRACTIONS_H

#include "chars.h"

enum { MARK_WORDS = REMEMBERED_CODES / 64 }; // higher codes share the bits of lower ones

// Each is known by its second character, in either case, which errs on the side of yes.
struct contractions {
    bool has_pairs;                   // some continue with an ASCII character:
    uint64_t pairs[0x80][0x100 / 64]; // [that character] has a bit for the byte before it
    // A bit for each other character that continues one. Those that start with a Latin letter, as
    // "l·" does, are kept apart, since only they can sort within a range such as a-z. The rest are
    // of other scripts, such as the pairs of a vowel and a consonant in Thai.
    uint64_t latin_marks[MARK_WORDS];
    uint64_t other_marks[MARK_WORDS];
};

// Reads them from the locale. The caller frees the result.
struct contractions *contractions_load(void);

// Whether one of the pairs is in `text`.
bool contractions_have_pair_in(const struct contractions *contractions, struct slice text);

#endif
