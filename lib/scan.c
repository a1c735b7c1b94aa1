// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The portable kernels, and the preparation that all kernels share.
#include <config.h>

#include "scan-kernels.h"

#include "minmax.h"

// Of each byte in a word.
static const uint64_t TOP_BITS = UINT64_C(0x8080808080808080);

static size_t non_ascii(struct slice text) {
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= text.len; at += sizeof word) {
        memcpy(&word, text.data + at, sizeof word);
        if (word & TOP_BITS)
            break;
    }
    while (at < text.len && (unsigned char)text.data[at] < 0x80)
        at++;
    return at;
}

static size_t count_byte(struct slice text, char byte) {
    size_t count = 0;
    for (size_t at = 0; (at += scan_byte(slice_from(text, at), byte)) < text.len; at++)
        count++;
    return count;
}

static size_t list_byte(struct slice text, char byte, size_t *from, size_t *list) {
    size_t count = 0;
    while (count < SCAN_LIST_ROOM && (*from += scan_byte(slice_from(text, *from), byte)) < text.len)
        list[count++] = (*from)++;
    return count;
}

static size_t find_in_set(struct slice text, const struct byte_set *set) {
    size_t at = 0;
    while (at < text.len && !set->has[(unsigned char)text.data[at]])
        at++;
    return at;
}

static void bitmap(struct slice text, const struct byte_set *set, uint64_t *bits) {
    for (size_t at = 0; at < text.len; at += 64) {
        uint64_t word = 0;
        for (size_t i = MIN(text.len - at, 64); i-- > 0;)
            word = word << 1 | set->has[(unsigned char)text.data[at + i]];
        *bits++ = word;
    }
}

void scan_translate_portably(struct slice text, const unsigned char *table, char *target) {
#pragma GCC unroll 8
    for (size_t at = 0; at < text.len; at++)
        target[at] = (char)table[(unsigned char)text.data[at]];
}

bool scan_utf8_within_portably(struct slice text, const struct utf8_starts *starts) {
    while (text = slice_from(text, scan_non_ascii(text)), text.len > 0) {
        const struct character character = utf8_decode(text);
        if (character.code == WEOF || !starts->has[utf8_start_index(text.data)])
            return false;
        text = slice_from(text, character.len);
    }
    return true;
}

size_t scan_one_needle_portably(const struct finder *finder, struct slice text) {
    const char *found =
        memmem(text.data, text.len, finder->needles[0].data, finder->needles[0].len);
    return found ? (size_t)(found - text.data) : text.len;
}

static size_t any_needle(const struct finder *finder, struct slice text) {
    for (size_t at = 0; at < finder_starts(finder, text); at++) {
        unsigned suspects = UINT8_MAX;
        for (size_t i = 0; suspects && i < FINDER_PROBES; i++) {
            unsigned char byte = (unsigned char)text.data[at + finder->probes[i]];
            suspects &= finder->nibbles[i][0][byte & 15] & finder->nibbles[i][1][byte >> 4];
        }
        if (starts_with_suspect(finder, slice_from(text, at), suspects))
            return at;
    }
    return text.len;
}

static struct scan_kernels kernels = {non_ascii,
                                      count_byte,
                                      list_byte,
                                      find_in_set,
                                      bitmap,
                                      scan_translate_portably,
                                      scan_utf8_within_portably,
                                      scan_one_needle_portably,
                                      any_needle};

#if !SCAN_X86 && !SCAN_NEON
const struct scan_kernels *scan_vector_kernels(void) {
    return NULL;
}
#endif

void scan_use_vectors(void) {
    const struct scan_kernels *vector = scan_vector_kernels();
    if (vector)
        kernels = *vector;
}

size_t scan_non_ascii(struct slice text) {
    return kernels.non_ascii(text);
}

size_t scan_count(struct slice text, char byte) {
    return kernels.count(text, byte);
}

size_t scan_list(struct slice text, char byte, size_t *from, size_t list[SCAN_LIST_ROOM]) {
    return kernels.list(text, byte, from, list);
}

size_t scan_past_nth(struct slice text, char byte, uintmax_t count) {
    enum { STRIDE = 1024 };
    if (count > text.len)
        return text.len;
    size_t at = 0;
    for (; text.len - at >= STRIDE; at += STRIDE) {
        size_t here = scan_count(slice_range(text, at, at + STRIDE), byte);
        if (here >= count)
            break;
        count -= here;
    }
    for (; count > 0 && at < text.len; count--)
        at += scan_byte(slice_from(text, at), byte) + 1;
    return MIN(at, text.len);
}

void byte_set_add(struct byte_set *set, unsigned char byte) {
    set->has[byte] = true;
    set->nibbles[byte >> 7][byte & 15] |= (uint8_t)(1U << (byte >> 4 & 7));
}

size_t scan_set(struct slice text, const struct byte_set *set) {
    return kernels.set(text, set);
}

void scan_bitmap(struct slice text, const struct byte_set *set, uint64_t *bits) {
    kernels.bitmap(text, set, bits);
}

void scan_translate(struct slice text, const unsigned char table[256], char *target) {
    kernels.translate(text, table, target);
}

bool scan_utf8_within(struct slice text, const struct utf8_starts *starts) {
    return kernels.utf8_within(text, starts);
}

size_t byte_commonness(char byte) {
    static const uint8_t ranks[UCHAR_MAX + 1] = {
        ['z'] = 1,  ['q'] = 2,  ['j'] = 3,  ['x'] = 4,  ['k'] = 5,  ['v'] = 6,  ['b'] = 7,
        ['y'] = 8,  ['w'] = 9,  ['g'] = 10, ['='] = 11, ['_'] = 12, ['-'] = 13, ['"'] = 14,
        ['/'] = 15, [':'] = 16, ['f'] = 17, ['p'] = 18, ['m'] = 19, ['u'] = 20, [','] = 21,
        ['.'] = 22, ['9'] = 23, ['8'] = 24, ['7'] = 25, ['6'] = 26, ['5'] = 27, ['4'] = 28,
        ['3'] = 29, ['2'] = 30, ['1'] = 31, ['0'] = 32, ['c'] = 33, ['d'] = 34, ['h'] = 35,
        ['l'] = 36, ['r'] = 37, ['s'] = 38, ['n'] = 39, ['i'] = 40, ['o'] = 41, ['a'] = 42,
        ['t'] = 43, ['e'] = 44, [' '] = 45};
    // The lead bytes of UTF-8 recur in every word of most scripts.
    return (unsigned char)byte >= 0xc0 ? ranks[' '] + 1U : ranks[(unsigned char)byte];
}

// The offset of the rarest bytes that no earlier probe tests, if one is left.
static size_t choose_probe(const struct finder *finder, size_t probe) {
    // A vector loaded at the probe stays within the padding.
    const size_t reach = MIN(finder->shortest, PADDING / 2);
    size_t best = 0;
    size_t best_cost = SIZE_MAX;
    for (size_t offset = 0; offset < reach; offset++) {
        size_t cost = 0;
        for (size_t i = 0; i < finder->count; i++)
            cost += byte_commonness(finder->needles[i].data[offset]);
        for (size_t i = 0; i < probe; i++)
            if (finder->probes[i] == offset)
                cost = SIZE_MAX;
        if (cost < best_cost) {
            best = offset;
            best_cost = cost;
        }
    }
    return best;
}

void finder_prepare(struct finder *finder) {
    memset(finder->nibbles, 0, sizeof finder->nibbles);
    finder->shortest = SIZE_MAX;
    for (size_t i = 0; i < finder->count; i++)
        finder->shortest = MIN(finder->shortest, finder->needles[i].len);
    for (size_t probe = 0; probe < FINDER_PROBES; probe++) {
        finder->probes[probe] = choose_probe(finder, probe);
        for (size_t i = 0; i < finder->count; i++) {
            unsigned char byte = (unsigned char)finder->needles[i].data[finder->probes[probe]];
            uint8_t bit = (uint8_t)(1U << i);
            finder->nibbles[probe][0][byte & 15] |= bit;
            finder->nibbles[probe][1][byte >> 4] |= bit;
            if (finder->fold_case && ascii_is_letter(byte))
                finder->nibbles[probe][1][(byte ^ 0x20) >> 4] |= bit;
        }
    }
}

size_t finder_find(const struct finder *finder, struct slice text) {
    if (finder->count > 1 || finder->fold_case)
        return kernels.any_needle(finder, text);
    if (finder->needles[0].len == 1)
        return scan_byte(text, finder->needles[0].data[0]);
    return kernels.one_needle(finder, text);
}

size_t scan_utf8_sequence(struct slice text) {
    size_t at = scan_non_ascii(text);
    for (uint64_t bytes, next; text.len - at > sizeof bytes; at += sizeof bytes) {
        memcpy(&bytes, text.data + at, sizeof bytes);
        memcpy(&next, text.data + at + 1, sizeof next);
        // A lead byte starts with the bits 11, and a trail byte with 10.
        if (bytes & bytes << 1 & next & ~(next << 1) & TOP_BITS)
            break;
    }
    for (; at + 1 < text.len; at++)
        if (slice_at(text, at) >= 0xc0 && utf8_is_trail(text.data[at + 1]))
            return at;
    return text.len;
}
