// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the portable and the vector implementations of scan.h share.
#ifndef SCAN_KERNELS_H
#define SCAN_KERNELS_H

#include "chars.h"
#include "scan.h"

#if ENABLE_VECTOR && defined __aarch64__ && defined __ARM_NEON && !defined __AARCH64EB__
#define SCAN_NEON 1
#else
#define SCAN_NEON 0
#endif

struct scan_kernels {
    size_t (*non_ascii)(struct slice text);
    size_t (*count)(struct slice text, char byte);
    size_t (*list)(struct slice text, char byte, size_t *from, size_t *list);
    size_t (*set)(struct slice text, const struct byte_set *set);
    void (*bitmap)(struct slice text, const struct byte_set *set, uint64_t *bits);
    void (*translate)(struct slice text, const unsigned char *table, char *target);
    bool (*utf8_within)(struct slice text, const struct utf8_starts *starts);
    size_t (*one_needle)(const struct finder *finder, struct slice text); // exact case
    size_t (*any_needle)(const struct finder *finder, struct slice text);
};

// The vector kernels, or null where the build or the processor has none.
const struct scan_kernels *scan_vector_kernels(void);

void scan_translate_portably(struct slice text, const unsigned char *table, char *target);

bool scan_utf8_within_portably(struct slice text, const struct utf8_starts *starts);

// Linear in the worst case, so also what a vector search turns to on repetitive text.
size_t scan_one_needle_portably(const struct finder *finder, struct slice text);

// How many places leave room for a needle.
static inline size_t finder_starts(const struct finder *finder, struct slice text) {
    return text.len < finder->shortest ? 0 : text.len - finder->shortest + 1;
}

static inline bool starts_with_needle(struct slice text, struct slice needle, bool fold_case) {
    if (needle.len > text.len)
        return false;
    for (size_t i = 0; i < needle.len; i++) {
        unsigned char have = (unsigned char)text.data[i];
        unsigned char want = (unsigned char)needle.data[i];
        if (have != want && !(fold_case && ascii_lower(have) == ascii_lower(want)))
            return false;
    }
    return true;
}

// For a place where the one needle's probes have hit: whether the search ends, with `*start` as its
// result. `*wasted` counts the work on false alarms.
static inline bool needle_is_settled(const struct finder *finder, struct slice text, size_t *start,
                                     size_t *wasted) {
    const struct slice needle = finder->needles[0];
    if (needle.len <= FINDER_PROBES || starts_with_needle(slice_from(text, *start), needle, false))
        return true;
    if ((*wasted += needle.len) <= 4 * *start + 4096)
        return false;
    *start += scan_one_needle_portably(finder, slice_from(text, *start));
    return true;
}

// Whether `text` starts with one of the needles whose bit is set in `suspects`.
static inline bool starts_with_suspect(const struct finder *finder, struct slice text,
                                       unsigned suspects) {
    for (size_t i = 0; suspects; i++, suspects >>= 1)
        if ((suspects & 1) && starts_with_needle(text, finder->needles[i], finder->fold_case))
            return true;
    return false;
}

#endif
