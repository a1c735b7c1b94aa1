// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "dictionary.h"

#include <stdlib.h>

#include "minmax.h"
#include "xalloc.h"

enum { LONGEST_KEY = 4, HASH_BITS = 14 };

struct entry {
    struct word word;
    uint32_t key_offset; // in the word
    uint32_t next;       // with the same hash: 1 + its index, or 0
};

struct dictionary {
    uint64_t masks[sizeof(uint64_t) + 1]; // for the first so many bytes of a number
    bool has_key[LONGEST_KEY + 1];        // of this length; a short word is its own key
    uint16_t buckets[1 << HASH_BITS];     // as `next`
    struct entry entries[];
};

static inline uint64_t load_folded(const char *text) {
    uint64_t bytes;
    memcpy(&bytes, text, sizeof bytes);
    return bytes | UINT64_C(0x2020202020202020);
}

static inline size_t hash_of(const char *text, uint64_t mask) {
    const uint64_t key = load_folded(text) & mask;
    return (uint32_t)(key | key >> 32) * UINT32_C(0x9e3779b1) >> (32 - HASH_BITS);
}

static size_t key_length(struct slice word) {
    return MIN(word.len, LONGEST_KEY);
}

// A word's key is the part of it that the fewest other words have. In a list of URLs, say, they all
// start alike. `counts` says how many parts of all the words have each hash.
static size_t choose_key(struct slice word, uint64_t mask, const uint32_t *counts) {
    size_t best = 0;
    for (size_t at = 1; at + key_length(word) <= word.len; at++)
        if (counts[hash_of(word.data + at, mask)] < counts[hash_of(word.data + best, mask)])
            best = at;
    return best;
}

struct dictionary *dictionary_new(const struct word *words, size_t count) {
    struct dictionary *dictionary = xzalloc(sizeof *dictionary + count * sizeof(struct entry));
    uint32_t *counts = xcalloc((size_t)1 << HASH_BITS, sizeof *counts);
    for (size_t len = 1; len <= sizeof(uint64_t); len++)
        memset(&dictionary->masks[len], 0xff, len);
    for (const struct word *word = words; word < words + count; word++)
        for (size_t at = 0; at + key_length(word->text) <= word->text.len; at++)
            counts[hash_of(word->text.data + at, dictionary->masks[key_length(word->text)])]++;
    for (size_t i = 0; i < count; i++) {
        const struct slice text = words[i].text;
        const uint64_t mask = dictionary->masks[key_length(text)];
        const size_t offset = choose_key(text, mask, counts);
        uint16_t *bucket = &dictionary->buckets[hash_of(text.data + offset, mask)];
        dictionary->entries[i] = (struct entry){words[i], (uint32_t)offset, *bucket};
        dictionary->has_key[key_length(text)] = true;
        *bucket = (uint16_t)(i + 1);
    }
    free(counts);
    return dictionary;
}

static inline bool starts_with(const struct dictionary *dictionary, struct slice text,
                               struct slice word) {
    if (word.len > text.len)
        return false;
    for (size_t at = 0; at < word.len; at += sizeof(uint64_t))
        if ((load_folded(text.data + at) ^ load_folded(word.data + at)) &
            dictionary->masks[MIN(word.len - at, sizeof(uint64_t))])
            return false;
    return true;
}

static inline void scan_for_keys(const struct dictionary *dictionary, struct slice text,
                                 size_t key_len, uint64_t *found) {
    const uint64_t key_mask = dictionary->masks[key_len];
    for (size_t at = 0; at + key_len <= text.len; at++) {
        for (size_t next = dictionary->buckets[hash_of(text.data + at, key_mask)]; next > 0;) {
            const struct entry *entry = &dictionary->entries[next - 1];
            if (entry->key_offset <= at &&
                starts_with(dictionary, slice_from(text, at - entry->key_offset), entry->word.text))
                found[entry->word.id / 64] |= UINT64_C(1) << entry->word.id % 64;
            next = entry->next;
        }
    }
}

void dictionary_scan(const struct dictionary *dictionary, struct slice text, uint64_t *found) {
    for (size_t key_len = 1; key_len <= LONGEST_KEY; key_len++)
        if (dictionary->has_key[key_len])
            scan_for_keys(dictionary, text, key_len, found);
}
