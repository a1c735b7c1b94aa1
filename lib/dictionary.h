// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds which of many words occur in a text, in one pass (the method of Aho and Corasick).
// ASCII letters match in either case.
#ifndef DICTIONARY_H
#define DICTIONARY_H

#include <stdint.h>

#include "buffer.h"

struct word {
    struct slice text; // not empty
    uint32_t id;       // may be shared
};

struct dictionary;

// Memory grows with the total length of the words, which must be below 2^20.
struct dictionary *dictionary_new(const struct word *words, size_t count);

// Sets the bit of `found` for the id of each word in `text`.
void dictionary_scan(const struct dictionary *dictionary, struct slice text, uint64_t *found);

void dictionary_free(struct dictionary *dictionary);

#endif
