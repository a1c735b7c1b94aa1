// Fast searches through bytes. Every text given to these functions is padded (see buffer.h).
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

// The first `byte`.
static inline size_t scan_byte(struct slice text, char byte) {
#if SCAN_X86
    // Many lines are so short that a call would cost more than the search.
    __m128i head = _mm_loadu_si128((const __m128i *)text.data);
    unsigned hits = (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(head, _mm_set1_epi8(byte)));
    if (hits) {
        size_t at = (size_t)__builtin_ctz(hits);
        return at < text.len ? at : text.len;
    }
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

// How many times `byte` occurs.
size_t scan_count(struct slice text, char byte);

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

enum { FINDER_MOST_NEEDLES = 8, FINDER_PROBES = 3 };

// A prepared search for any of a few strings.
struct finder {
    struct slice needles[FINDER_MOST_NEEDLES];
    size_t count;
    bool fold_case; // for ASCII letters only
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
