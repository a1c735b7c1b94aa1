// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The kernels of scan.h for 64-bit ARM, 16 bytes at a time. Every such processor has NEON.
#include <config.h>

#include "scan-kernels.h"

#if SCAN_NEON

#include <arm_neon.h>

#include "minmax.h"

enum { WIDTH = sizeof(uint8x16_t), STRIDE = 4 * WIDTH };

static inline uint8x16_t load(const char *bytes) {
    return vld1q_u8((const uint8_t *)bytes);
}

// NEON cannot take one bit from each lane, but it can take four. This keeps the lowest of those,
// for the first `count` lanes, each of which is all ones or all zeros.
static inline uint64_t hits_of(uint8x16_t lanes, size_t count) {
    const uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(lanes), 4);
    const uint64_t hits =
        vget_lane_u64(vreinterpret_u64_u8(nibbles), 0) & UINT64_C(0x1111111111111111);
    return count < WIDTH ? hits & ((UINT64_C(1) << 4 * count) - 1) : hits;
}

static inline size_t first_hit(uint64_t hits) {
    return (size_t)__builtin_ctzll(hits) / 4;
}

// A bit for each of the first `count` lanes of four vectors: adding neighbours gathers them.
static inline uint64_t bits_of(const uint8x16_t lanes[4], size_t count) {
    const uint8x16_t bit = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    const uint8x16_t sums = vpaddq_u8(vpaddq_u8(lanes[0] & bit, lanes[1] & bit),
                                      vpaddq_u8(lanes[2] & bit, lanes[3] & bit));
    const uint64_t bits = vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
    return count < STRIDE ? bits & ((UINT64_C(1) << count) - 1) : bits;
}

// For the first bytes of `text`.
static inline uint64_t bits_of_byte(struct slice text, char byte) {
    uint8x16_t lanes[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++)
        lanes[i] = vceqq_u8(load(text.data + i * WIDTH), vdupq_n_u8((uint8_t)byte));
    return bits_of(lanes, text.len);
}

static size_t non_ascii(struct slice text) {
    size_t at = 0;
    for (const char *next = text.data; text.len - at >= STRIDE; at += STRIDE, next += STRIDE)
        if (vmaxvq_u8(load(next) | load(next + WIDTH) | load(next + STRIDE / 2) |
                      load(next + STRIDE - WIDTH)) >= 0x80)
            break;
    for (; at < text.len; at += WIDTH) {
        const uint64_t hits =
            hits_of(vcgeq_u8(load(text.data + at), vdupq_n_u8(0x80)), text.len - at);
        if (hits)
            return at + first_hit(hits);
    }
    return text.len;
}

static size_t count_byte(struct slice text, char byte) {
    size_t count = 0;
    for (size_t at = 0; at < text.len; at += STRIDE)
        count += (size_t)__builtin_popcountll(bits_of_byte(slice_from(text, at), byte));
    return count;
}

static size_t list_byte(struct slice text, char byte, size_t *from, size_t *list) {
    size_t count = 0;
    size_t at = *from;
    for (; at < text.len && count + STRIDE <= SCAN_LIST_ROOM; at += STRIDE)
        for (uint64_t bits = bits_of_byte(slice_from(text, at), byte); bits; bits &= bits - 1)
            list[count++] = at + (size_t)__builtin_ctzll(bits);
    *from = MIN(at, text.len);
    return count;
}

static inline uint8x16x2_t load_nibbles(const struct byte_set *set) {
    return (uint8x16x2_t){{vld1q_u8(set->nibbles[0]), vld1q_u8(set->nibbles[1])}};
}

static inline uint8x16_t members(uint8x16_t bytes, uint8x16x2_t nibbles) {
    const uint8x16_t bit = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    const uint8x16_t row = vsliq_n_u8(bytes, vshrq_n_u8(bytes, 7), 4); // top bit and low nibble
    return vtstq_u8(vqtbl2q_u8(nibbles, row), vqtbl1q_u8(bit, vshrq_n_u8(bytes, 4)));
}

static size_t find_in_set(struct slice text, const struct byte_set *set) {
    const uint8x16x2_t nibbles = load_nibbles(set);
    for (size_t at = 0; at < text.len; at += WIDTH) {
        const uint64_t hits = hits_of(members(load(text.data + at), nibbles), text.len - at);
        if (hits)
            return at + first_hit(hits);
    }
    return text.len;
}

static void bitmap(struct slice text, const struct byte_set *set, uint64_t *bits) {
    const uint8x16x2_t nibbles = load_nibbles(set);
    for (size_t at = 0; at < text.len; at += STRIDE) {
        uint8x16_t lanes[4];
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++)
            lanes[i] = members(load(text.data + at + i * WIDTH), nibbles);
        *bits++ = bits_of(lanes, text.len - at);
    }
}

// One look-up covers a quarter of the table, and leaves the lanes outside it as they are.
static void translate(struct slice text, const unsigned char *table, char *target) {
    uint8x16x4_t quarters[4];
    memcpy(quarters, table, sizeof quarters);
    for (size_t at = 0; at < text.len; at += WIDTH) {
        const uint8x16_t bytes = load(text.data + at);
        uint8x16_t result = bytes;
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++)
            result = vqtbx4q_u8(result, quarters[i], bytes ^ vdupq_n_u8((uint8_t)(i * STRIDE)));
        vst1q_u8((uint8_t *)target + at, result);
    }
}

static size_t one_needle(const struct finder *finder, struct slice text) {
    const struct slice needle = finder->needles[0];
    uint8x16_t wanted[FINDER_PROBES];
#pragma GCC unroll 3
    for (size_t i = 0; i < FINDER_PROBES; i++)
        wanted[i] = vdupq_n_u8((uint8_t)needle.data[finder->probes[i]]);

    size_t wasted = 0;
    const size_t starts = finder_starts(finder, text);
    for (size_t at = 0; at < starts; at += WIDTH) {
        uint8x16_t passed = vdupq_n_u8(UINT8_MAX);
#pragma GCC unroll 3
        for (size_t i = 0; i < FINDER_PROBES; i++)
            passed &= vceqq_u8(load(text.data + at + finder->probes[i]), wanted[i]);
        for (uint64_t hits = hits_of(passed, starts - at); hits; hits &= hits - 1) {
            size_t start = at + first_hit(hits);
            if (needle_is_settled(finder, text, &start, &wasted))
                return start;
        }
    }
    return text.len;
}

static size_t any_needle(const struct finder *finder, struct slice text) {
    const size_t starts = finder_starts(finder, text);
    for (size_t at = 0; at < starts; at += WIDTH) {
        uint8x16_t suspects = vdupq_n_u8(UINT8_MAX);
#pragma GCC unroll 3
        for (size_t i = 0; i < FINDER_PROBES; i++) {
            const uint8x16_t bytes = load(text.data + at + finder->probes[i]);
            suspects &= vqtbl1q_u8(vld1q_u8(finder->nibbles[i][0]), bytes & vdupq_n_u8(15)) &
                        vqtbl1q_u8(vld1q_u8(finder->nibbles[i][1]), vshrq_n_u8(bytes, 4));
        }
        for (uint64_t hits = hits_of(vtstq_u8(suspects, suspects), starts - at); hits;
             hits &= hits - 1) {
            uint8_t lanes[WIDTH];
            vst1q_u8(lanes, suspects);
            if (starts_with_suspect(finder, slice_from(text, at + first_hit(hits)),
                                    lanes[first_hit(hits)]))
                return at + first_hit(hits);
        }
    }
    return text.len;
}

const struct scan_kernels *scan_vector_kernels(void) {
    static const struct scan_kernels kernels = {non_ascii,
                                                count_byte,
                                                list_byte,
                                                find_in_set,
                                                bitmap,
                                                translate,
                                                scan_utf8_within_portably,
                                                one_needle,
                                                any_needle};
    return &kernels;
}

#endif
