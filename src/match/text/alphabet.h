// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What is known of the characters that have appeared in any subject, so that the traits of a text
// can be found quickly.
#ifndef MATCH_TEXT_ALPHABET_H
#define MATCH_TEXT_ALPHABET_H

#include "contractions.h"
#include "scan.h"

// What makes a text harder to match than plain bytes; a set of these is an `unsigned`.
enum text_trait {
    TEXT_WIDE = 1,        // has valid UTF-8 characters of several bytes
    TEXT_INVALID = 2,     // has bytes that are not valid UTF-8
    TEXT_UNEVEN_CASE = 4, // has a letter whose capital has another length, which misleads regex
    TEXT_NON_UNICODE = 8, // has a surrogate or a code beyond Unicode; see utf8_is_non_unicode
    // On these three, GNU sed's result is whatever gnulib's two engines make of it; see plan.h.
    TEXT_FOREIGN = 16,    // has characters in a multibyte encoding other than UTF-8
    TEXT_CONTRACTED = 32, // may have several characters that the locale collates as one
    TEXT_ODD_DIGIT = 64,  // has a character such as "½", which the locale sorts among 0 to 9
};

// All zeros is an empty alphabet.
struct alphabet {
    struct alphabet_pages *pages;
    struct contractions *contractions;
    struct odd_digits *odd_digits; // null until a pattern cares
};

// From now on, texts are examined for TEXT_ODD_DIGIT too.
void alphabet_watch_digits(struct alphabet *alphabet);

// Adds the characters of padded `text`, and returns its traits.
unsigned alphabet_examine(struct alphabet *alphabet, struct slice text);

const struct contractions *alphabet_contractions(struct alphabet *alphabet);

// A quick test that a short text has no traits. False if it cannot tell.
static inline bool alphabet_is_plain_ascii(const struct alphabet *alphabet, struct slice text) {
    return text.len <= PADDING && scan_is_short_ascii(text) &&
           (!locale.collates || (alphabet->contractions && !alphabet->contractions->has_pairs));
}

void alphabet_free(struct alphabet *alphabet);

// Whether `text` starts with a surrogate or a code beyond Unicode. Neither is valid UTF-8, but
// glibc's regex takes some of them for characters.
bool utf8_is_non_unicode(struct slice text);

#endif
