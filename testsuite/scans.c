// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A property test: the vector kernels give the answers of the portable ones, and read nothing
// beyond the padding. It needs no library, so that it is easily built for another processor.
#include <config.h>

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "random.h"
#include "scan-kernels.h"

enum { SEEDS = 20000, LONGEST = 2000, LONGEST_NEEDLE = 40, NO_KERNELS = 77 };

enum scan { NON_ASCII, COUNT, LIST, SET, BITMAP, TRANSLATE, UTF8, FINDER, SCAN_COUNT };

static const char *const names[SCAN_COUNT] = {"non_ascii", "count",     "list",        "set",
                                              "bitmap",    "translate", "utf8_within", "finder"};

static void fill(char *target, size_t len, size_t variety, bool noisy) {
    static const char *const pieces[] = {"a", "b", "A", "\n", "@", "`", "é", "日"};
    for (size_t at = 0; at < len;)
        for (const char *piece = pieces[below(variety)]; *piece && at < len; piece++)
            target[at++] = (char)(noisy && one_in(30) ? (int)below(256) : *piece);
}

static uint64_t digest(uint64_t so_far, uint64_t value) {
    return (so_far ^ value ^ value >> 32) * 0x100000001b3U + 1;
}

// Each kernel may stop at another place, so all the lists are taken together.
static uint64_t try_list(struct slice text, char byte) {
    uint64_t all = 0;
    size_t list[SCAN_LIST_ROOM];
    for (size_t from = below(text.len + 1); from < text.len;)
        for (size_t i = 0, count = scan_list(text, byte, &from, list); i < count; i++)
            all = digest(all, list[i]);
    return all;
}

static uint64_t try_bitmap(struct slice text, const struct byte_set *set) {
    uint64_t all = 0;
    uint64_t bits[LONGEST / 64 + 2] = {0};
    scan_bitmap(text, set, bits);
    for (size_t i = 0; i < sizeof bits / sizeof *bits; i++)
        all = digest(all, bits[i]);
    return all;
}

static uint64_t try_translate(struct slice text) {
    uint64_t all = 0;
    unsigned char table[256];
    char result[LONGEST + PADDING];
    for (size_t i = 0, rarity = 1 + below(100); i < sizeof table; i++)
        table[i] = (unsigned char)(one_in(rarity) ? below(256) : i);
    scan_translate(text, table, result);
    for (size_t i = 0; i < text.len; i++)
        all = digest(all, (unsigned char)result[i]);
    return all;
}

static uint64_t try_utf8(struct slice text) {
    struct utf8_starts starts = {0};
    starts.has[utf8_start_index("é")] = true;
    starts.has[utf8_start_index("日")] = one_in(2);
    return scan_utf8_within(text, &starts);
}

static uint64_t try_finder(struct slice text, size_t variety) {
    char needles[FINDER_MOST_NEEDLES][LONGEST_NEEDLE];
    struct finder finder = {.count = one_in(2) ? 1 : 1 + below(FINDER_MOST_NEEDLES)};
    finder.fold_case = one_in(4);
    for (size_t i = 0; i < finder.count; i++) {
        const size_t len = 1 + below(one_in(4) ? LONGEST_NEEDLE : 6);
        fill(needles[i], len, variety, true);
        if (len <= text.len && one_in(3))
            memcpy(needles[i], text.data + text.len - len, len);
        finder.needles[i] = (struct slice){needles[i], len};
    }
    finder_prepare(&finder);
    return finder_find(&finder, text);
}

// The text and its padding end at `limit`.
static void try_seed(uint64_t seed, char *limit, uint64_t answers[SCAN_COUNT]) {
    start_from(seed);
    const size_t len = below(one_in(3) ? LONGEST : 140);
    const size_t variety = 1 + below(8);
    const struct slice text = {limit - PADDING - len, len};
    fill(limit - PADDING - len, len, variety, one_in(2));
    fill(limit - PADDING, PADDING, 8, true);
    struct byte_set set = {0};
    for (size_t count = below(one_in(2) ? 4 : 200); count > 0; count--)
        byte_set_add(&set, (unsigned char)below(256));
    const char byte = PICK("a\n\xc3");
    answers[NON_ASCII] = scan_non_ascii(text);
    answers[COUNT] = scan_count(text, byte);
    answers[LIST] = try_list(text, byte);
    answers[SET] = scan_set(text, &set);
    answers[BITMAP] = try_bitmap(text, &set);
    answers[TRANSLATE] = try_translate(text);
    answers[UTF8] = try_utf8(text);
    answers[FINDER] = try_finder(text, variety);
}

int main(void) {
    static uint64_t expected[SEEDS][SCAN_COUNT];
    if (!scan_vector_kernels())
        return NO_KERNELS;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *room = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED || mprotect(room + page, page, PROT_NONE) != 0)
        return EXIT_FAILURE;
    for (size_t seed = 0; seed < SEEDS; seed++)
        try_seed(seed, room + page, expected[seed]);
    scan_use_vectors();
    for (size_t seed = 0; seed < SEEDS; seed++) {
        uint64_t answers[SCAN_COUNT];
        try_seed(seed, room + page, answers);
        for (size_t i = 0; i < SCAN_COUNT; i++) {
            if (answers[i] != expected[seed][i]) {
                printf("%s differs for seed %zu\n", names[i], seed);
                return EXIT_FAILURE;
            }
        }
    }
    return EXIT_SUCCESS;
}
