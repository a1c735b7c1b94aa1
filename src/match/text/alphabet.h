// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What is known of the characters that have appeared in any subject, so that the traits of a text
// can be found quickly.
#ifndef MATCH_TEXT_ALPHABET_H
#define MATCH_TEXT_ALPHABET_H

#include <regex.h>

#include "contractions.h"
#include "scan.h"

// What makes a text harder to match than plain bytes; a set of these is an `unsigned`.
enum text_trait {
    TEXT_WIDE = 1,        // has valid UTF-8 characters of several bytes
    TEXT_INVALID = 2,     // has bytes that are not valid UTF-8
    TEXT_UNEVEN_CASE = 4, // has a letter whose capital has another length, which misleads regex
    TEXT_NON_UNICODE = 8, // has a surrogate or a code beyond Unicode; see utf8_is_non_unicode
    // On the rest, GNU sed's result is whatever gnulib's two engines make of it; see plan.h.
    TEXT_FOREIGN = 16,   // has characters in a multibyte encoding other than UTF-8
    TEXT_ODD_DIGIT = 32, // has a character such as "½", which the locale sorts among 0 to 9
    // May have several characters that the locale collates as one; see contractions.h.
    TEXT_LATIN_CONTRACTION = 64,
    TEXT_OTHER_CONTRACTION = 128,
    TEXT_CONTRACTED = TEXT_LATIN_CONTRACTION | TEXT_OTHER_CONTRACTION,
    TEXT_COLLATED = TEXT_CONTRACTED | TEXT_ODD_DIGIT,
};

// All zeros is an empty alphabet.
struct alphabet {
    unsigned watched;
    struct known_characters *known;
    struct contractions *contractions;
    bool digits_come_first; // they sort before the letters
    bool has_digit_range;
    regex_t digit_range; // [0-9], compiled when it is first needed
};

// Only libc can tell TEXT_UNEVEN_CASE and TEXT_COLLATED, and asking it takes
// time. So texts are examined for those only after a pattern has named them here.
void alphabet_watch(struct alphabet *alphabet, unsigned traits);

// Adds the characters of padded `text`, and returns its traits.
unsigned alphabet_examine(struct alphabet *alphabet, struct slice text);

const struct contractions *alphabet_contractions(struct alphabet *alphabet);

void alphabet_free(struct alphabet *alphabet);

// Whether `text` starts with a surrogate or a code beyond Unicode. Neither is valid UTF-8, but
// glibc's regex takes some of them for characters.
bool utf8_is_non_unicode(struct slice text);

#endif
