// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "dictionary.h"

#include <stdlib.h>

#include "minmax.h"
#include "xalloc.h"

enum { LONGEST_KEY = 4, HASH_BITS = 14 };

// The start of a word, as a number that can be compared in one step.
struct entry {
    uint64_t bytes;
    uint32_t len;
    uint32_t id;
    uint32_t next; // with the same hash: 1 + its index, or 0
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

static inline size_t hash_of(uint64_t key) {
    return (uint32_t)(key | key >> 32) * UINT32_C(0x9e3779b1) >> (32 - HASH_BITS);
}

struct dictionary *dictionary_new(const struct word *words, size_t count) {
    struct dictionary *dictionary = xzalloc(sizeof *dictionary + count * sizeof(struct entry));
    for (size_t len = 1; len <= sizeof(uint64_t); len++)
        memset(&dictionary->masks[len], 0xff, len);
    for (size_t i = 0; i < count; i++) {
        char start[sizeof(uint64_t)] = {0};
        const size_t len = MIN(words[i].text.len, sizeof start);
        const size_t key_len = MIN(len, LONGEST_KEY);
        const uint64_t bytes =
            load_folded(memcpy(start, words[i].text.data, len)) & dictionary->masks[len];
        uint16_t *bucket = &dictionary->buckets[hash_of(bytes & dictionary->masks[key_len])];
        dictionary->entries[i] = (struct entry){bytes, (uint32_t)len, words[i].id, *bucket};
        dictionary->has_key[key_len] = true;
        *bucket = (uint16_t)(i + 1);
    }
    return dictionary;
}

static inline void scan_for_keys(const struct dictionary *dictionary, struct slice text,
                                 size_t key_len, uint64_t *found) {
    const uint64_t key_mask = dictionary->masks[key_len];
    for (size_t at = 0; at + key_len <= text.len; at++) {
        const uint64_t bytes = load_folded(text.data + at);
        for (size_t next = dictionary->buckets[hash_of(bytes & key_mask)]; next > 0;) {
            const struct entry *entry = &dictionary->entries[next - 1];
            if (entry->len <= text.len - at &&
                (bytes & dictionary->masks[entry->len]) == entry->bytes)
                found[entry->id / 64] |= UINT64_C(1) << entry->id % 64;
            next = entry->next;
        }
    }
}

void dictionary_scan(const struct dictionary *dictionary, struct slice text, uint64_t *found) {
    for (size_t key_len = 1; key_len <= LONGEST_KEY; key_len++)
        if (dictionary->has_key[key_len])
            scan_for_keys(dictionary, text, key_len, found);
}

void dictionary_free(struct dictionary *dictionary) {
    free(dictionary);
}
