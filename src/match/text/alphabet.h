// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The alphabet is the pages of Unicode that have appeared in any subject. What a class such as \w
// holds is worked out for those pages only.
#ifndef MATCH_TEXT_ALPHABET_H
#define MATCH_TEXT_ALPHABET_H

#include "contractions.h"
#include "scan.h"

enum { PAGE_CODES = 128, PAGE_COUNT = 0x110000 / PAGE_CODES };

// What makes a text harder to match than plain bytes; a set of these is an `unsigned`.
enum text_trait {
    TEXT_WIDE = 1,         // has valid UTF-8 characters of several bytes
    TEXT_INVALID = 2,      // has bytes that are not valid UTF-8
    TEXT_CONTRACTED = 4,   // may have several characters that the locale collates as one
    TEXT_FOREIGN = 8,      // may have characters that only libc can read
    TEXT_UNEVEN_CASE = 16, // has a letter whose capital has another length, which misleads regex
};

// All zeros is an empty alphabet.
struct alphabet {
    size_t size;
    struct alphabet_pages *pages;
    struct contractions *contractions;
};

// Adds the characters of padded `text`, and returns its traits.
unsigned alphabet_examine(struct alphabet *alphabet, struct slice text);

// The first code of a page; they are numbered in order of appearance.
uint32_t alphabet_page(const struct alphabet *alphabet, size_t index);

const struct contractions *alphabet_contractions(struct alphabet *alphabet);

void alphabet_free(struct alphabet *alphabet);

// Whether `text` starts with a surrogate or a code beyond Unicode. Neither is valid UTF-8, but
// glibc's regex takes some of them for characters.
bool utf8_is_dubious(struct slice text);

#endif
