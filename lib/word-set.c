// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "word-set.h"

#include <ctype.h>
#include <wctype.h>

#include "chars.h"
#include "minmax.h"
#include "xalloc.h"

static const uint64_t multiplier = 0x9e3779b97f4a7c15U;

// A set of hashes that may say yes wrongly: their first few bits choose a byte, and three others a
// bit of it.
struct filter {
    unsigned char *bytes;
    unsigned shift;
};

struct word_set {
    const struct slice *words;
    enum case_folding folding;
    bool decodes; // it goes by UTF-8 characters, not by bytes
    uint32_t codes[UCHAR_MAX + 1];
    size_t longest;
    bool *has_length[2];    // counted in bytes, and in characters
    struct filter prefixes; // of the words, of every length
    struct filter wholes;
    // A hash table of the whole words. An entry is 1 + the index of a word, or 0.
    uint32_t *buckets;
    uint32_t *next_in_bucket;
    unsigned bucket_shift;
    // To rule a place out at once, its head is hashed: as many bytes as the shortest word has, up
    // to 8.
    struct filter heads;
    size_t head_len;
    uint64_t head_mask;
    uint64_t case_bits; // set in every head if case is ignored
    uint64_t high_bits; // then a head with one of these says nothing, since it is not ASCII
};

static inline unsigned bit_of(uint64_t hash) {
    return 1U << (hash >> 29 & 7);
}

static inline bool filter_has(struct filter filter, uint64_t hash) {
    return filter.bytes[hash >> filter.shift] & bit_of(hash);
}

// The next character, as a capital if case is ignored.
static inline struct character code_at(const struct word_set *set, struct slice text) {
    const unsigned char byte = (unsigned char)text.data[0];
    if (byte < 0x80 || !set->decodes)
        return (struct character){set->codes[byte], 1};
    struct character character = utf8_decode(text);
    if (set->folding == FOLD_BY_CAPITAL)
        character.code = towupper(character.code);
    else if (character.code != DOTTED_I && character.code != DOTLESS_I)
        character.code = towupper(towlower(character.code));
    return character;
}

static inline uint64_t extend_hash(uint64_t hash, uint32_t code) {
    return (hash + code + 1) * multiplier;
}

static inline uint64_t head_at(const struct word_set *set, const char *bytes) {
    uint64_t head;
    memcpy(&head, bytes, sizeof head);
    return (head & set->head_mask) | set->case_bits;
}

static inline uint64_t hash_of_head(uint64_t head) {
    return (head ^ head >> 32) * multiplier;
}

size_t word_set_candidate(const struct word_set *set, struct slice text, size_t at, size_t end) {
    for (const size_t last = MIN(end, text.len - MIN(text.len, set->head_len - 1)); at < last;
         at++) {
        const uint64_t head = head_at(set, text.data + at);
        const uint64_t hash = hash_of_head(head);
        // Nearly all the bytes are 0, and this test is the cheaper.
        if (!(set->heads.bytes[hash >> set->heads.shift] | (head & set->high_bits)))
            continue;
        if (head & set->high_bits ? !(set->decodes && utf8_is_trail(text.data[at]))
                                  : filter_has(set->heads, hash))
            return at;
    }
    return end;
}

static bool are_equal(const struct word_set *set, struct slice a, struct slice b) {
    if (set->folding == FOLD_NONE)
        return slice_equal(a, b);
    while (a.len > 0 && b.len > 0 && code_at(set, a).code == code_at(set, b).code) {
        a = slice_from(a, code_at(set, a).len);
        b = slice_from(b, code_at(set, b).len);
    }
    return a.len == 0 && b.len == 0;
}

// Goes through the rest of the bucket for a word that is `text`.
static inline bool find_in_bucket(const struct word_set *set, struct slice text,
                                  struct word_match *match) {
    while (match->next > 0) {
        match->index = match->next - 1;
        match->next = set->next_in_bucket[match->index];
        if (are_equal(set, set->words[match->index], text))
            return true;
    }
    return false;
}

struct word_match word_set_before_empty(const struct word_set *set) {
    return (struct word_match){.next = set->buckets[0]};
}

bool word_set_next(const struct word_set *set, struct slice text, struct word_match *match) {
    while (!find_in_bucket(set, slice_range(text, 0, match->len), match)) {
        size_t len = match->len;
        uint64_t hash = match->hash;
        do {
            if (len == text.len)
                return false;
            const struct character character = code_at(set, slice_from(text, len));
            len += character.len;
            hash = extend_hash(hash, character.code);
            if (!filter_has(set->prefixes, hash))
                return false;
        } while (!filter_has(set->wholes, hash));
        *match = (struct word_match){len, 0, hash, set->buckets[hash >> set->bucket_shift]};
    }
    return true;
}

size_t word_set_longest(const struct word_set *set, struct slice text) {
    size_t longest = 0;
    for (struct word_match match = {0}; word_set_next(set, text, &match);)
        longest = match.len;
    return longest;
}

size_t word_set_find(const struct word_set *set, struct slice text) {
    uint64_t hash = 0;
    for (size_t at = 0; at < text.len;) {
        const struct character character = code_at(set, slice_from(text, at));
        at += character.len;
        hash = extend_hash(hash, character.code);
    }
    struct word_match match = {
        .next = filter_has(set->wholes, hash) ? set->buckets[hash >> set->bucket_shift] : 0};
    return find_in_bucket(set, text, &match) ? match.index : SIZE_MAX;
}

size_t word_set_length_below(const struct word_set *set, size_t limit, bool in_characters) {
    size_t len = MIN(limit - 1, set->longest);
    while (len > 0 && !set->has_length[in_characters][len])
        len--;
    return len;
}

// The rest builds the set.

// The shift that leaves of a hash an index for at least `slots` places.
static unsigned shift_for(size_t slots) {
    unsigned bits = 1;
    while (bits < 32 && (size_t)1 << bits < slots)
        bits++;
    return 64 - bits;
}

static struct filter filter_new(size_t bytes, struct pool *pool) {
    enum { FEWEST_BYTES = 1024 };
    const unsigned shift = shift_for(MAX(bytes, FEWEST_BYTES));
    return (struct filter){pool_alloc(pool, (size_t)(UINT64_MAX >> shift) + 1), shift};
}

static void filter_add(struct filter filter, uint64_t hash) {
    filter.bytes[hash >> filter.shift] |= (unsigned char)bit_of(hash);
}

static void fill_codes(struct word_set *set) {
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        if (set->folding == FOLD_NONE)
            set->codes[byte] = byte;
        else if (!set->decodes)
            set->codes[byte] = (uint32_t)toupper((int)byte);
        else if (set->folding == FOLD_AS_PCRE2)
            set->codes[byte] = ascii_is_letter((int)byte) ? byte & ~0x20U : byte;
        else
            set->codes[byte] = towupper(byte);
    }
}

static size_t count_characters(struct slice word) {
    size_t count = 0;
    for (size_t at = 0; at < word.len; at++)
        count += locale.encoding != ENCODING_UTF8 || !utf8_is_trail(word.data[at]);
    return count;
}

// The byte that stands for `code` in a head. If case is ignored and no case of it is ASCII, any
// will do, since such a head always passes.
static char head_byte(const struct word_set *set, uint32_t code) {
    uint32_t byte = 0;
    if (set->folding == FOLD_NONE || (code < 0x80 && set->codes[code] == code))
        return (char)code;
    while (byte < 0x80 && set->codes[byte] != code)
        byte++;
    return (char)byte;
}

static void insert(struct word_set *set, size_t index, bool drops_repeats) {
    const struct slice word = set->words[index];
    char head[sizeof(uint64_t)] = {0};
    uint64_t hash = 0;
    for (size_t at = 0, step = 0; at < word.len; step++) {
        const struct character character = code_at(set, slice_from(word, at));
        at += character.len;
        hash = extend_hash(hash, character.code);
        filter_add(set->prefixes, hash);
        if (step < set->head_len)
            head[step] = head_byte(set, character.code);
    }
    filter_add(set->heads, hash_of_head(head_at(set, head)));
    filter_add(set->wholes, hash);
    set->has_length[false][word.len] = set->has_length[true][count_characters(word)] = true;
    uint32_t *bucket = &set->buckets[hash >> set->bucket_shift];
    if (drops_repeats && find_in_bucket(set, word, &(struct word_match){.next = *bucket}))
        return;
    set->next_in_bucket[index] = *bucket;
    *bucket = (uint32_t)index + 1;
}

struct word_set *word_set_new(const struct slice *words, size_t count, enum case_folding folding,
                              bool drops_repeats, struct pool *pool) {
    enum { BYTES_PER_HEAD = 128, MOST_HEADS = 8192 }; // a larger filter would not stay in the cache
    if (count >= INT32_MAX)
        xalloc_die();
    struct word_set *set = pool_alloc(pool, sizeof *set);
    *set =
        (struct word_set){words, folding, folding != FOLD_NONE && locale.encoding == ENCODING_UTF8,
                          .head_len = sizeof(uint64_t)};
    size_t bytes = 0;
    for (const struct slice *word = words; word < words + count; word++) {
        bytes += word->len;
        set->longest = MAX(set->longest, word->len);
        if (word->len > 0)
            set->head_len = MIN(set->head_len, set->decodes ? count_characters(*word) : word->len);
    }
    memset(&set->head_mask, 0xff, set->head_len);
    set->case_bits = folding != FOLD_NONE ? 0x2020202020202020U : 0;
    set->high_bits = folding != FOLD_NONE ? 0x8080808080808080U : 0;
    set->heads = filter_new(MIN(count, MOST_HEADS) * BYTES_PER_HEAD, pool);
    set->prefixes = filter_new(bytes, pool);
    set->wholes = filter_new(2 * count, pool);
    set->bucket_shift = shift_for(count);
    set->buckets =
        pool_alloc(pool, ((size_t)(UINT64_MAX >> set->bucket_shift) + 1) * sizeof *set->buckets);
    set->next_in_bucket = pool_alloc(pool, count * sizeof *set->next_in_bucket);
    for (size_t i = 0; i < 2; i++)
        set->has_length[i] = pool_alloc(pool, set->longest + 1);
    fill_codes(set);
    for (size_t i = 0; i < count; i++)
        insert(set, i, drops_repeats);
    return set;
}
