// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "word-set.h"

#include <ctype.h>
#include <wctype.h>

#include "chars.h"
#include "minmax.h"
#include "xalloc.h"

enum { SHORT_WORD = 3, FEW_WORDS = 2048, QUICK_BITS = 15 };

static const uint64_t multiplier = 0x9e3779b97f4a7c15U;

// A Bloom filter: a set of hashes that may say yes wrongly. Each sets two bits of one number.
struct filter {
    uint64_t *bits;
    unsigned shift;
};

struct word_set {
    const struct slice *words;
    enum case_folding folding;
    bool decodes; // it goes by UTF-8 characters, not by bytes
    uint32_t codes[UCHAR_MAX + 1];
    // A step is a byte, or if it decodes, a character.
    size_t fewest_steps;    // in a word that is not empty
    size_t longest;         // in bytes
    bool *has_length;       // in characters
    struct filter prefixes; // of the words
    struct filter wholes;
    // A hash table of the whole words. An entry is 1 + the index of a word, or 0.
    uint32_t *buckets;
    uint32_t *next_in_bucket;
    unsigned bucket_shift;
    // To rule a place out at once, its head is hashed: the next few bytes. A short word's head is
    // all of it, and a long word's is 8 bytes. Those between share the length of their shortest.
    struct filter heads;
    bool *quick_heads; // if there are few words: the same for the shortest head, a byte for each
    uint64_t quick_mask;
    size_t middle_head_len;
    uint64_t head_masks[SHORT_WORD + 2]; // one for each length of head
    size_t head_count;
    uint64_t case_bits; // set in every head if case is ignored
    uint64_t high_bits; // then a head with one of these says nothing, since it is not ASCII
};

static inline unsigned second_bit(uint64_t hash) {
    return (hash >> 26) % 64;
}

static inline bool filter_has(struct filter filter, uint64_t hash) {
    const uint64_t bits = filter.bits[(hash >> filter.shift) / 64];
    return (bits >> (hash >> filter.shift) % 64 & 1) && (bits >> second_bit(hash) & 1);
}

// Whether the prefixes of so many steps are in their filter. Each may cost a miss of the cache, and
// deep in a word, few would rule anything out.
static inline bool records_prefixes(const struct word_set *set, size_t steps) {
    enum { DEEP = 12, EVERY = 8 };
    // Folding a letter outside ASCII is dear, so then it pays to stop even before any word can end.
    return (steps >= set->fewest_steps || set->decodes) && (steps < DEEP || steps % EVERY == 0);
}

// The next character, as a capital if case is ignored.
__attribute__((always_inline)) static inline struct character code_at(const struct word_set *set,
                                                                      struct slice text) {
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

static inline uint64_t load(const char *bytes) {
    uint64_t number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

// Hashes a little more of `text`: one character, or where no word can end, eight bytes at once.
__attribute__((always_inline)) static inline void
advance(const struct word_set *set, struct slice text, struct word_match *at) {
    const bool leaps = set->folding <= FOLD_ASCII &&
                       at->len + sizeof(uint64_t) <= MIN(set->fewest_steps, text.len);
    const struct character next =
        leaps ? (struct character){0, sizeof(uint64_t)} : code_at(set, slice_from(text, at->len));
    const uint64_t more = leaps ? load(text.data + at->len) | set->case_bits : next.code + 1;
    at->hash = ((at->hash ^ at->hash >> 32) + more) * multiplier;
    at->len += next.len;
    at->steps += leaps ? next.len : 1;
}

static inline bool passes_heads(const struct word_set *set, const char *text) {
    const uint64_t bytes = load(text) | set->case_bits;
    for (size_t i = 0; i < set->head_count; i++) {
        const uint64_t head = bytes & set->head_masks[i];
        if (head & set->high_bits ? !(set->decodes && utf8_is_trail(*text))
                                  : filter_has(set->heads, head * multiplier))
            return true;
    }
    return false;
}

// Passes over most of the places that fail that.
static inline size_t skip_by_head(const struct word_set *set, const char *text, size_t at,
                                  size_t end) {
    for (; at < end; at++) {
        const uint64_t head = (load(text + at) | set->case_bits) & set->quick_mask;
        if (set->quick_heads[head * multiplier >> (64 - QUICK_BITS)] |
            ((head & set->high_bits) != 0))
            break;
    }
    return at;
}

size_t word_set_candidate(const struct word_set *set, struct slice text, size_t at, size_t end) {
    const size_t last = MIN(end, text.len - MIN(text.len, set->fewest_steps - 1));
    // Where too little text is left for a long head, only the shortest head is looked at.
    for (; at < last; at++)
        if ((set->quick_heads && (at = skip_by_head(set, text.data, at, last)) == last) ||
            text.len - at < sizeof(uint64_t) || passes_heads(set, text.data + at))
            break;
    return at < last ? at : end;
}

static bool are_equal(const struct word_set *set, struct slice a, struct slice b) {
    const bool are_same = slice_equal(a, b);
    if (are_same || set->folding == FOLD_NONE)
        return are_same;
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
        struct word_match at = *match;
        do {
            if (at.len == text.len)
                return false;
            advance(set, text, &at);
            if (records_prefixes(set, at.steps) && !filter_has(set->prefixes, at.hash))
                return false;
        } while (at.steps < set->fewest_steps || !filter_has(set->wholes, at.hash));
        at.next = set->buckets[at.hash >> set->bucket_shift];
        *match = at;
    }
    return true;
}

size_t word_set_longest(const struct word_set *set, struct slice text) {
    size_t longest = 0;
    if (word_set_candidate(set, text, 0, 1) > 0)
        return 0;
    for (struct word_match match = {0}; word_set_next(set, text, &match);)
        longest = match.len;
    return longest;
}

static size_t count_characters(struct slice word) {
    size_t count = 0;
    for (size_t at = 0; at < word.len; at++)
        count += locale.encoding != ENCODING_UTF8 || !utf8_is_trail(word.data[at]);
    return count;
}

size_t word_set_shortest_from(const struct word_set *set, struct slice text, size_t least) {
    for (struct word_match match = {0}; word_set_next(set, text, &match);) {
        const size_t count = count_characters(slice_range(text, 0, match.len));
        if (count >= least)
            return count;
    }
    return SIZE_MAX;
}

size_t word_set_find(const struct word_set *set, struct slice text) {
    struct word_match match = {0};
    while (match.len < text.len)
        advance(set, text, &match);
    if (filter_has(set->wholes, match.hash))
        match.next = set->buckets[match.hash >> set->bucket_shift];
    return find_in_bucket(set, text, &match) ? match.index : SIZE_MAX;
}

size_t word_set_length_below(const struct word_set *set, size_t limit) {
    size_t len = MIN(limit - 1, set->longest);
    while (len > 0 && !set->has_length[len])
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

static struct filter filter_new(size_t bits, struct pool *pool) {
    enum { FEWEST_BITS = 16384 };
    const unsigned shift = shift_for(MAX(bits, FEWEST_BITS));
    return (struct filter){pool_alloc(pool, (size_t)(UINT64_MAX >> shift) / CHAR_BIT + 1), shift};
}

static void filter_add(struct filter filter, uint64_t hash) {
    filter.bits[(hash >> filter.shift) / 64] |=
        UINT64_C(1) << (hash >> filter.shift) % 64 | UINT64_C(1) << second_bit(hash);
}

static void fill_codes(struct word_set *set) {
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        if (set->folding == FOLD_NONE)
            set->codes[byte] = byte;
        else if (set->folding == FOLD_ASCII || (set->folding == FOLD_AS_PCRE2 && set->decodes))
            set->codes[byte] = ascii_is_letter((int)byte) ? byte & ~0x20U : byte;
        else
            set->codes[byte] = set->decodes ? towupper(byte) : (uint32_t)toupper((int)byte);
    }
}

// The byte that stands for `code` in a head. If case is ignored and no case of it is ASCII, any
// will do, since such a head always passes.
static char head_byte(const struct word_set *set, uint32_t code) {
    uint32_t byte = 0;
    if (set->folding <= FOLD_ASCII || (code < 0x80 && set->codes[code] == code))
        return (char)code;
    while (byte < 0x80 && set->codes[byte] != code)
        byte++;
    return (char)byte;
}

static size_t count_steps(const struct word_set *set, struct slice word) {
    return set->decodes ? count_characters(word) : word.len;
}

static void add_head(struct word_set *set, struct slice word) {
    const size_t steps = count_steps(set, word);
    char bytes[sizeof(uint64_t)] = {0};
    for (size_t i = 0; i < MIN(steps, sizeof bytes);
         i++, word = slice_from(word, code_at(set, word).len))
        bytes[i] = head_byte(set, code_at(set, word).code);
    uint64_t mask = 0;
    memset(&mask, 0xff,
           steps > SHORT_WORD && steps < sizeof mask ? set->middle_head_len
                                                     : MIN(steps, sizeof mask));
    size_t i = 0;
    while (i < set->head_count && set->head_masks[i] != mask)
        i++;
    set->head_masks[i] = mask;
    set->head_count = MAX(set->head_count, i + 1);
    const uint64_t head = load(bytes) | set->case_bits;
    filter_add(set->heads, (head & mask) * multiplier);
    if (set->quick_heads)
        set->quick_heads[(head & set->quick_mask) * multiplier >> (64 - QUICK_BITS)] = true;
}

static void insert(struct word_set *set, size_t index, bool drops_repeats) {
    const struct slice word = set->words[index];
    struct word_match whole = {0};
    while (whole.len < word.len) {
        advance(set, word, &whole);
        if (records_prefixes(set, whole.steps))
            filter_add(set->prefixes, whole.hash);
    }
    if (word.len > 0)
        add_head(set, word);
    filter_add(set->wholes, whole.hash);
    set->has_length[count_characters(word)] = true;
    uint32_t *bucket = &set->buckets[whole.hash >> set->bucket_shift];
    if (drops_repeats && find_in_bucket(set, word, &(struct word_match){.next = *bucket}))
        return;
    set->next_in_bucket[index] = *bucket;
    *bucket = (uint32_t)index + 1;
}

struct word_set *word_set_new(const struct slice *words, size_t count, enum case_folding folding,
                              bool drops_repeats, struct pool *pool) {
    if (count >= INT32_MAX)
        xalloc_die();
    struct word_set *set = pool_alloc(pool, sizeof *set);
    *set =
        (struct word_set){words, folding, folding > FOLD_ASCII && locale.encoding == ENCODING_UTF8,
                          .fewest_steps = SIZE_MAX, .middle_head_len = sizeof(uint64_t)};
    size_t bytes = 0;
    for (const struct slice *word = words; word < words + count; word++) {
        bytes += word->len;
        set->longest = MAX(set->longest, word->len);
        const size_t steps = count_steps(set, *word);
        if (steps > 0)
            set->fewest_steps = MIN(set->fewest_steps, steps);
        if (steps > SHORT_WORD)
            set->middle_head_len = MIN(set->middle_head_len, steps);
    }
    memset(&set->quick_mask, 0xff, MIN(set->fewest_steps, sizeof set->quick_mask));
    set->case_bits = folding != FOLD_NONE ? 0x2020202020202020U : 0;
    set->high_bits = folding > FOLD_ASCII ? 0x8080808080808080U : 0;
    // A filter with 32 bits for each member lets about one in 200 of the others through. The two
    // that are asked less often get fewer, so that they stay in the cache.
    set->heads = filter_new(32 * count, pool);
    set->quick_heads = count <= FEW_WORDS ? pool_alloc(pool, (size_t)1 << QUICK_BITS) : NULL;
    set->prefixes = filter_new(4 * bytes, pool);
    set->wholes = filter_new(16 * count, pool);
    set->bucket_shift = shift_for(count);
    set->buckets =
        pool_alloc(pool, ((size_t)(UINT64_MAX >> set->bucket_shift) + 1) * sizeof *set->buckets);
    set->next_in_bucket = pool_alloc(pool, count * sizeof *set->next_in_bucket);
    set->has_length = pool_alloc(pool, set->longest + 1);
    fill_codes(set);
    for (size_t i = 0; i < count; i++)
        insert(set, i, drops_repeats);
    return set;
}
