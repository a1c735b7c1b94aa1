// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Fast searches through bytes. Every text given to these functions is padded (see buffer.h).
// The padding may be unset, so what is found there is masked before anything depends on it.
// Searches return an offset, which is the length of the text when nothing is found.
#ifndef SCAN_H
#define SCAN_H

#include <stdint.h>

#include "buffer.h"

#if ENABLE_VECTOR && defined __x86_64__ && defined __GNUC__
#define SCAN_X86 1
#include <emmintrin.h>
#else
#define SCAN_X86 0
#endif

// Picks the widest instructions that this processor has. Until then, portable code is used.
void scan_use_vectors(void);

#if SCAN_X86
// A bit for each of the 16 bytes at `text + at` that is `byte`, shifted by `at`.
static inline uint64_t scan_hits(const char *text, unsigned at, char byte) {
    const __m128i bytes = _mm_loadu_si128((const __m128i *)(text + at));
    return (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte))) << at;
}
#endif

// The first `byte`.
static inline size_t scan_byte(struct slice text, char byte) {
#if SCAN_X86
    // Many lines are so short that a call would cost more than the search.
    const uint64_t within = text.len < PADDING ? (UINT64_C(1) << text.len) - 1 : UINT64_MAX;
    uint64_t hits = scan_hits(text.data, 0, byte) & within;
    if (!hits)
        hits = (scan_hits(text.data, 16, byte) | scan_hits(text.data, 32, byte) |
                scan_hits(text.data, 48, byte)) &
               within;
    if (hits)
        return (size_t)__builtin_ctzll(hits);
    if (text.len <= PADDING)
        return text.len;
#endif
    const char *found = memchr(text.data, byte, text.len);
    return found ? (size_t)(found - text.data) : text.len;
}

// The offset just after the last `byte`, or 0.
static inline size_t scan_past_last(struct slice text, char byte) {
    const char *found = memrchr(text.data, byte, text.len);
    return found ? (size_t)(found - text.data) + 1 : 0;
}

// The first byte that is not ASCII.
size_t scan_non_ascii(struct slice text);

// The first lead byte of UTF-8 that has a trail byte after it.
size_t scan_utf8_sequence(struct slice text);

// How many times `byte` occurs.
size_t scan_count(struct slice text, char byte);

enum { SCAN_LIST_ROOM = 256 };

// Lists where `byte` occurs from `*from` on, until the list is nearly full, and moves `*from` past
// the text that has been looked at. Returns the length of the list.
size_t scan_list(struct slice text, char byte, size_t *from, size_t list[SCAN_LIST_ROOM]);

// The offset just after the `count`th `byte`, or the length if there are fewer.
size_t scan_past_nth(struct slice text, char byte, uintmax_t count);

struct byte_set {
    bool has[256];
    // The same set for vector lookups: [top bit][low nibble] has a bit for each high nibble.
    uint8_t nibbles[2][16];
};

void byte_set_add(struct byte_set *set, unsigned char byte);

// The first byte that is in `set`.
size_t scan_set(struct slice text, const struct byte_set *set);

// The same, where that is often the first byte.
static inline size_t scan_set_nearby(struct slice text, const struct byte_set *set) {
    return text.len > 0 && set->has[(unsigned char)text.data[0]] ? 0 : scan_set(text, set);
}

// Sets a bit for each byte that is in `set`, from the lowest bit of `bits[0]` on. The rest of the
// last word is cleared.
void scan_bitmap(struct slice text, const struct byte_set *set, uint64_t *bits);

// Writes the text to `target`, which is reserved room in a buffer, with each byte looked up in
// `table`.
void scan_translate(struct slice text, const unsigned char table[256], char *target);

// A set of the pairs of bytes that two- and three-byte UTF-8 characters start with.
struct utf8_starts {
    bool has[64 * 64];
};

static inline size_t utf8_start_index(const char *character) {
    return (size_t)(character[0] & 0x3f) << 6 | (character[1] & 0x3f);
}

// Whether the text consists of ASCII and of whole characters that start in one of those ways.
bool scan_utf8_within(struct slice text, const struct utf8_starts *starts);

// A guess at how common a byte is in text, code and logs, from 0 to about 50 for the commonest.
size_t byte_commonness(char byte);

enum { FINDER_MOST_NEEDLES = 8, FINDER_PROBES = 3 };

// A prepared search for any of a few strings.
struct finder {
    struct slice needles[FINDER_MOST_NEEDLES];
    size_t count;
    bool fold_case;  // for ASCII letters only
    size_t shortest; // of the needles
    // Places are tested on a few bytes first; these are the offsets of those in every needle.
    size_t probes[FINDER_PROBES];
    // [probe][low or high][nibble] has a bit for each needle that allows that nibble there.
    uint8_t nibbles[FINDER_PROBES][2][16];
};

// Completes a finder whose first three members are set. No needle is empty.
void finder_prepare(struct finder *finder);

// The first place where one of the needles starts.
size_t finder_find(const struct finder *finder, struct slice text);

#endif
