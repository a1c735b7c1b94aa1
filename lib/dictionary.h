// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds which of many words may occur in a text, by looking a hash of the next few bytes up at each
// place. Bytes are compared without their bit 0x20, so that ASCII letters match in either case.
#ifndef DICTIONARY_H
#define DICTIONARY_H

#include <stdint.h>

#include "buffer.h"

struct word {
    struct slice text; // padded and not empty; it has to outlive the dictionary
    uint32_t id;       // may be shared
};

struct dictionary;

// `count` is below 65536. The caller frees the result.
struct dictionary *dictionary_new(const struct word *words, size_t count);

// Sets the bit of `found` for the id of each word in padded `text`, and perhaps for some others.
void dictionary_scan(const struct dictionary *dictionary, struct slice text, uint64_t *found);

#endif
