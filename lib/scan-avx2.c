// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The kernels of scan.h for x86-64 processors with AVX2, 32 bytes at a time. Only these
// functions are compiled for AVX2, so the program runs on any x86-64.
#include <config.h>

#include "scan-kernels.h"

#if SCAN_X86

#include <immintrin.h>
#if HAVE_SYS_PLATFORM_X86_H
#include <sys/platform/x86.h>
#endif

#include "minmax.h"

#define AVX2 __attribute__((target("avx2,bmi,popcnt")))

enum { WIDTH = sizeof(__m256i), STRIDE = 2 * WIDTH };

AVX2 static inline __m256i load(const char *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

AVX2 static inline __m256i load_table(const uint8_t table[16]) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table));
}

AVX2 static inline uint32_t top_bits(__m256i bytes) {
    return (uint32_t)_mm256_movemask_epi8(bytes);
}

AVX2 static inline uint32_t nonzero_bits(__m256i bytes) {
    return ~top_bits(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256()));
}

AVX2 static inline __m256i high_nibbles(__m256i bytes) {
    return _mm256_srli_epi16(bytes, 4) & _mm256_set1_epi8(15);
}

AVX2 static inline uint64_t equal_bits(const char *bytes, __m256i wanted) {
    return top_bits(_mm256_cmpeq_epi8(load(bytes), wanted));
}

// The hits among the first `count` bytes.
static inline uint64_t within(uint64_t hits, size_t count) {
    return __builtin_expect(count < STRIDE, false) ? hits & ((UINT64_C(1) << count) - 1) : hits;
}

AVX2 static size_t non_ascii(struct slice text) {
    size_t at = 0;
    while (text.len - at > STRIDE && !top_bits(load(text.data + at) | load(text.data + at + WIDTH)))
        at += STRIDE;
    const uint64_t second = top_bits(load(text.data + at + WIDTH));
    const uint64_t hits = within(top_bits(load(text.data + at)) | second << WIDTH, text.len - at);
    return hits ? at + (size_t)__builtin_ctzll(hits) : text.len;
}

AVX2 static size_t count_byte(struct slice text, char byte) {
    const __m256i wanted = _mm256_set1_epi8(byte);
    size_t count = 0;
    size_t at = 0;
#pragma GCC unroll 4
    for (; at + WIDTH <= text.len; at += WIDTH)
        count += (size_t)__builtin_popcountll(equal_bits(text.data + at, wanted));
    const uint64_t tail = within(equal_bits(text.data + at, wanted), text.len - at);
    return count + (size_t)__builtin_popcountll(tail);
}

AVX2 static size_t list_byte(struct slice text, char byte, size_t *from, size_t *list) {
    enum { BURST = 4 };
    const __m256i wanted = _mm256_set1_epi8(byte);
    size_t count = 0;
    size_t at = *from;
    for (; at < text.len && count + STRIDE <= SCAN_LIST_ROOM; at += STRIDE) {
        const uint64_t second = equal_bits(text.data + at + WIDTH, wanted);
        uint64_t hits = within(equal_bits(text.data + at, wanted) | second << WIDTH, text.len - at);
        // Writing a few entries too many is cheaper than a branch for each.
        size_t *entry = list + count;
        count += (size_t)__builtin_popcountll(hits);
        do {
#pragma GCC unroll 4
            for (size_t i = 0; i < BURST; i++, hits &= hits - 1)
                *entry++ = at + _tzcnt_u64(hits);
        } while (hits);
    }
    *from = MIN(at, text.len);
    return count;
}

// `low_half` and `high_half` are the nibbles of a byte_set.
AVX2 static inline uint32_t member_bits(__m256i bytes, __m256i low_half, __m256i high_half) {
    const __m256i bit_of = _mm256_set1_epi64x((long long)UINT64_C(0x8040201008040201));
    // A shuffle gives zero where the top bit of the index is set.
    const __m256i rows = _mm256_shuffle_epi8(low_half, bytes) |
                         _mm256_shuffle_epi8(high_half, bytes ^ _mm256_set1_epi8(INT8_MIN));
    return nonzero_bits(rows & _mm256_shuffle_epi8(bit_of, high_nibbles(bytes)));
}

AVX2 static size_t find_in_set(struct slice text, const struct byte_set *set) {
    const __m256i low_half = load_table(set->nibbles[0]);
    const __m256i high_half = load_table(set->nibbles[1]);
    for (size_t at = 0; at < text.len; at += WIDTH) {
        const uint64_t hits =
            within(member_bits(load(text.data + at), low_half, high_half), text.len - at);
        if (hits)
            return at + (size_t)__builtin_ctzll(hits);
    }
    return text.len;
}

AVX2 static void bitmap(struct slice text, const struct byte_set *set, uint64_t *bits) {
    const __m256i low_half = load_table(set->nibbles[0]);
    const __m256i high_half = load_table(set->nibbles[1]);
    for (size_t at = 0; at < text.len; at += STRIDE)
        *bits++ = member_bits(load(text.data + at), low_half, high_half) |
                  (uint64_t)member_bits(load(text.data + at + WIDTH), low_half, high_half) << WIDTH;
    if (text.len % STRIDE > 0)
        bits[-1] &= (UINT64_C(1) << text.len % STRIDE) - 1;
}

// A shuffle looks up 16 entries, so there is one for each row of the table that changes anything.
AVX2 static void translate(struct slice text, const unsigned char *table, char *target) {
    enum { PAYS_FROM = 8 * WIDTH, ROW = 16 };
    if (text.len < PAYS_FROM) {
        scan_translate_portably(text, table, target);
        return;
    }
    const __m256i columns =
        load_table((const uint8_t[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15});
    __m256i rows[ROW];
    __m256i changes[ROW];
    size_t count = 0;
    for (size_t row = 0; row < ROW; row++) {
        rows[count] = _mm256_set1_epi8((char)(row * ROW));
        changes[count] = load_table(table + row * ROW) ^ (rows[count] | columns);
        count += nonzero_bits(changes[count]) != 0;
    }
    for (size_t at = 0; at < text.len; at += WIDTH) {
        const __m256i bytes = load(text.data + at);
        __m256i result = bytes;
        // The sum has its top bit set, and so looks up zero, unless the byte is in this row.
        for (size_t i = 0; i < count; i++)
            result ^= _mm256_shuffle_epi8(
                changes[i], _mm256_adds_epu8(bytes ^ rows[i], _mm256_set1_epi8(0x70)));
        _mm256_storeu_si256((__m256i *)(target + at), result);
    }
}

AVX2 static bool utf8_within(struct slice text, const struct utf8_starts *starts) {
    uint64_t expected = 0; // a bit for each byte that has to be a trail byte
    bool known = true;
    for (size_t at = 0; at < text.len; at += WIDTH) {
        const __m256i bytes = load(text.data + at);
        const uint64_t high = top_bits(bytes) & ((UINT64_C(1) << MIN(text.len - at, WIDTH)) - 1);
        uint64_t leads = high & top_bits(_mm256_slli_epi16(bytes, 1));
        const uint64_t long_leads = leads & top_bits(_mm256_slli_epi16(bytes, 2));
        expected |= leads << 1 | long_leads << 2;
        known &= (uint32_t)expected == (high ^ leads);
        expected >>= WIDTH;
        if (at + WIDTH >= text.len && leads >> (text.len - 1 - at))
            return false; // it ends in a lead byte
        for (; leads; leads &= leads - 1)
            known &= starts->has[utf8_start_index(text.data + at + _tzcnt_u64(leads))];
    }
    return known && !expected;
}

AVX2 static inline uint32_t probe_hits(const char *const probes[FINDER_PROBES],
                                       const __m256i wanted[FINDER_PROBES], size_t at) {
    __m256i passed = _mm256_set1_epi8(-1);
#pragma GCC unroll 3
    for (size_t i = 0; i < FINDER_PROBES; i++)
        passed &= _mm256_cmpeq_epi8(load(probes[i] + at), wanted[i]);
    return top_bits(passed);
}

AVX2 static size_t one_needle(const struct finder *finder, struct slice text) {
    const struct slice needle = finder->needles[0];
    const char *probes[FINDER_PROBES];
    __m256i wanted[FINDER_PROBES];
#pragma GCC unroll 3
    for (size_t i = 0; i < FINDER_PROBES; i++) {
        probes[i] = text.data + finder->probes[i];
        wanted[i] = _mm256_set1_epi8(needle.data[finder->probes[i]]);
    }

    size_t wasted = 0;
    const size_t starts = finder_starts(finder, text);
    // Two vectors at a time halve the branches, which dense hits make unpredictable.
    for (size_t at = 0; at < starts; at += STRIDE) {
        const size_t second = starts - at > WIDTH ? at + WIDTH : at;
        uint64_t hits =
            probe_hits(probes, wanted, at) | (uint64_t)probe_hits(probes, wanted, second) << WIDTH;
        for (hits = within(hits, starts - at); hits; hits &= hits - 1) {
            size_t start = at + (size_t)__builtin_ctzll(hits);
            if (needle_is_settled(finder, text, &start, &wasted))
                return start;
        }
    }
    return text.len;
}

AVX2 static size_t any_needle(const struct finder *finder, struct slice text) {
    const size_t starts = finder_starts(finder, text);
    for (size_t at = 0; at < starts; at += WIDTH) {
        __m256i suspects = _mm256_set1_epi8(-1);
#pragma GCC unroll 3
        for (size_t i = 0; i < FINDER_PROBES; i++) {
            __m256i bytes = load(text.data + at + finder->probes[i]);
            suspects &= _mm256_shuffle_epi8(load_table(finder->nibbles[i][0]),
                                            bytes & _mm256_set1_epi8(15)) &
                        _mm256_shuffle_epi8(load_table(finder->nibbles[i][1]), high_nibbles(bytes));
        }
        for (uint64_t hits = within(nonzero_bits(suspects), starts - at); hits; hits &= hits - 1) {
            uint8_t lanes[WIDTH];
            _mm256_storeu_si256((__m256i *)lanes, suspects);
            size_t start = at + (size_t)__builtin_ctzll(hits);
            if (starts_with_suspect(finder, slice_from(text, start), lanes[start - at]))
                return start;
        }
    }
    return text.len;
}

const struct scan_kernels *scan_vector_kernels(void) {
    static const struct scan_kernels kernels = {non_ascii,   count_byte, list_byte,
                                                find_in_set, bitmap,     translate,
                                                utf8_within, one_needle, any_needle};
#if HAVE_SYS_PLATFORM_X86_H
    // libc has asked the processor already. Asking again is slow in a virtual machine.
    return CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(BMI1) ? &kernels : NULL;
#else
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") ? &kernels : NULL;
#endif
}

#endif
