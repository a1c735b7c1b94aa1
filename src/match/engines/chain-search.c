// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/chain-search.h"

#include <assert.h>

#include "minmax.h"
#include "tuning.h"

enum {
    BITS = 64,
    WORDS = 32,
    OVERLAP = 2, // words, for the matches that start near the end
};

// What a chain saves over the other engines, or loses, in about nanoseconds. Making the bitmaps of
// a stretch is a loss if those engines have a good prefilter, and otherwise a gain. The search
// stops once it has lost more than its credit.
enum { GAIN_OF_MATCH = 25, COST_OF_FAILURE = 14, COST_OF_STRETCH = 100, GAIN_OF_STRETCH = 6000 };
enum { CREDIT = 400 };

#define FAILED SIZE_MAX

struct stretch {
    size_t base;
    size_t len;
    size_t mapped; // bytes from which a whole word can be read in `stops`
    uint64_t starts[WORDS + 1];
    uint64_t stops[CHAIN_MOST_RUNS][WORDS + OVERLAP];
};

// Beyond the text there are zeros.
static void map(struct slice lines, size_t from, const struct byte_set *set, uint64_t *bits,
                size_t words) {
    from = MIN(from, lines.len);
    const size_t len = MIN(lines.len - from, words * BITS);
    scan_bitmap(slice_range(lines, from, from + len), set, bits);
    for (size_t i = (len + BITS - 1) / BITS; i < words; i++)
        bits[i] = 0;
}

// A word's worth from the bit `first` on.
static inline uint64_t bits_from(const uint64_t *bits, size_t first) {
    const uint64_t *words = &bits[first / BITS];
    return words[0] >> first % BITS | words[1] << 1 << (BITS - 1 - first % BITS);
}

static inline unsigned char byte_before(const struct chain *chain, const char *classes, size_t at) {
    return (unsigned char)(at > 0 ? classes[at - 1] : chain->delimiter);
}

// For a first link that looks at the character before.
static void keep_edges(const struct chain *chain, struct slice classes, struct stretch *stretch,
                       size_t words) {
    const struct link *edge = chain->links;
    uint64_t members[WORDS];
    uint64_t allowed[4];
    for (unsigned sides = 0; sides < 4; sides++)
        allowed[sides] = edge->edges >> sides & 1 ? UINT64_MAX : 0;
    map(classes, stretch->base, &edge->set, members, words);
    uint64_t carry = edge->set.has[byte_before(chain, classes.data, stretch->base)];
    for (size_t i = 0; i < words; carry = members[i++] >> (BITS - 1)) {
        const uint64_t after = members[i];
        const uint64_t before = after << 1 | carry;
        stretch->starts[i] &= (~before & ((~after & allowed[0]) | (after & allowed[1]))) |
                              (before & ((~after & allowed[2]) | (after & allowed[3])));
    }
}

static void add_line_starts(const struct chain *chain, struct slice classes,
                            struct stretch *stretch) {
    const struct slice text = slice_range(classes, stretch->base, stretch->base + stretch->len);
    size_t at = byte_before(chain, classes.data, stretch->base) == (unsigned char)chain->delimiter
                    ? 0
                    : scan_byte(text, chain->delimiter) + 1;
    for (; at < text.len; at += scan_byte(slice_from(text, at), chain->delimiter) + 1)
        stretch->starts[at / BITS] |= UINT64_C(1) << at % BITS;
}

static void map_stretch(const struct chain_search *search, struct stretch *stretch, size_t base) {
    const struct chain *chain = search->chain;
    const struct slice classes = {search->classes, search->lines.len};
    stretch->base = base;
    stretch->len = MIN(classes.len - base, (size_t)(tuning.tiny ? 1 : WORDS) * BITS);
    const size_t words = (stretch->len + BITS - 1) / BITS;
    stretch->mapped = (words + OVERLAP - 1) * BITS;
    map(classes, base, chain->probes[0].set, stretch->starts, words);
    stretch->starts[words] = 0;
    for (size_t i = 1; i < (search->is_wide ? chain->wide_probe_count : chain->probe_count); i++) {
        uint64_t passed[WORDS];
        map(classes, base + chain->probes[i].offset, chain->probes[i].set, passed, words);
        for (size_t word = 0; word < words; word++)
            stretch->starts[word] &= passed[word];
    }
    if (chain->links->kind == LINK_EDGE)
        keep_edges(chain, classes, stretch, words);
    if (chain->links->kind == LINK_OR_START)
        add_line_starts(chain, classes, stretch);
    for (size_t run = 0; run < chain->run_count; run++)
        map(classes, base, &chain->stops[run], stretch->stops[run], words + OVERLAP);
}

// The members in a row from `at` on, counted in bytes. It need not look beyond `most`.
static inline size_t run_length(const struct chain_search *search, const struct stretch *stretch,
                                const struct link *link, size_t at, size_t most) {
    const size_t bit = at - stretch->base;
    if (bit < stretch->mapped) {
        const uint64_t stops = bits_from(stretch->stops[link->run], bit);
        if (stops)
            return MIN((size_t)__builtin_ctzll(stops), most);
    }
    return scan_set((struct slice){search->classes + at, MIN(search->lines.len - at, most)},
                    &search->chain->stops[link->run]);
}

// The bytes that the link takes of the `len` at `run`, or FAILED if those are too few characters.
static size_t count_wide(const struct link *link, const char *run, size_t len) {
    const uint64_t low_bits = 0x0101010101010101U;
    size_t count = 0;
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= len && count + sizeof word <= link->max;
         at += sizeof word) {
        memcpy(&word, run + at, sizeof word);
        count += ((~word >> 7 | word >> 6) & low_bits) * low_bits >> 56; // those that are no trail
    }
    for (; at < len && (count < link->max || utf8_is_trail(run[at])); at++)
        count += !utf8_is_trail(run[at]);
    return count < link->min ? FAILED : at;
}

static inline size_t char_length_at(const struct chain_search *search, size_t at, bool is_wide) {
    const unsigned char lead = (unsigned char)search->lines.data[at];
    return is_wide ? 1U + (lead >= 0x80) + (lead >= 0xe0) + (lead >= 0xf0) : 1;
}

static inline size_t repeated_length(const struct chain_search *search, const struct link *link,
                                     const size_t *places, size_t at) {
    const char *text = search->lines.data;
    const size_t start = places[link->group.start];
    const size_t len = places[link->group.end] - start;
    for (size_t i = 0; i < len; i++)
        if (text[start + i] != text[at + i])
            return FAILED;
    return len;
}

// The bytes that the link takes at `at`, or FAILED. The lines end in a delimiter, which no link
// takes, so no bounds have to be checked.
__attribute__((always_inline)) static inline size_t
follow_link(const struct chain_search *search, const struct stretch *stretch,
            const struct link *link, const size_t *places, size_t at, bool is_wide) {
    const struct chain *chain = search->chain;
    if (link->kind == LINK_RUN) {
        if (is_wide && (link->min > 1 || link->max < SIZE_MAX))
            return count_wide(link, search->classes + at,
                              run_length(search, stretch, link, at,
                                         MIN(link->max, SIZE_MAX / UTF8_LONGEST) * UTF8_LONGEST));
        const size_t len = run_length(search, stretch, link, at, link->max);
        return len < link->min ? FAILED : len;
    }
    const bool is_member = link->set.has[(unsigned char)search->classes[at]];
    if (link->kind == LINK_CHAR)
        return is_member ? char_length_at(search, at, is_wide) : link->min == 0 ? 0 : FAILED;
    if (link->kind == LINK_EDGE) {
        const bool before = link->set.has[byte_before(chain, search->classes, at)];
        return link->edges >> (2 * before + is_member) & 1 ? 0 : FAILED;
    }
    if (link->kind == LINK_BACKREF)
        return is_member ? repeated_length(search, link, places, at) : FAILED;
    if (is_member)
        return char_length_at(search, at, is_wide);
    return link->kind == LINK_OR_START || search->classes[at] == chain->delimiter ? 0 : FAILED;
}

// Counts a match that starts at `start`.
static inline bool is_wanted(struct chain_search *search, size_t start) {
    if (search->query.first <= 1)
        return true;
    if (start >= search->line_end) {
        search->line_end =
            start + scan_byte(slice_from(search->lines, start), search->chain->delimiter) + 1;
        search->count = 0;
    }
    return ++search->count >= search->query.first;
}

// Once the link `failed` has, the attempts before this offset would fail too. If [a-z]*@ fails at a
// letter, it fails at the rest of that word. If .\{30\} finds too few characters left in a line, so
// does every later start in it.
static inline size_t end_of_hopeless(const struct chain_search *search,
                                     const struct stretch *stretch, const struct link *failed,
                                     const size_t *places) {
    const struct link *first = search->chain->links;
    if (first->kind != LINK_RUN || search->chain->has_backref)
        return 0;
    if (failed == first)
        return places[0] + run_length(search, stretch, first, places[0], SIZE_MAX);
    return first->max == SIZE_MAX ? places[1] : 0;
}

// Tries for a match at `start`, and moves the search on. Returns where the next match goes.
__attribute__((always_inline)) static inline struct span *attempt(struct chain_search *search,
                                                                  const struct stretch *stretch,
                                                                  size_t start, struct span *target,
                                                                  bool is_wide) {
    const struct chain *chain = search->chain;
    const struct link *link = chain->links + (chain->links->kind == LINK_EDGE); // passed already
    size_t places[CHAIN_MOST_LINKS + 1];                                        // where each starts
    size_t *place = places + (link - chain->links);
    size_t at = places[0] = places[1] = start;
    for (const struct link *const end = chain->links + chain->count; link < end; link++) {
        const size_t len = follow_link(search, stretch, link, places, at, is_wide);
        if (len == FAILED) {
            search->gain -= COST_OF_FAILURE + (ptrdiff_t)((at - start) / 8);
            search->from = MAX(start + 1, end_of_hopeless(search, stretch, link, places));
            return target;
        }
        *++place = at += len;
    }
    const bool counts = start < at || start + 1 != search->matched_before;
    search->gain += GAIN_OF_MATCH;
    search->matched_before = at + 1;
    // Where [^,]* has stopped it could only match the empty string, which does not count there.
    search->from = MAX(at + chain->is_one_run, start + 1);
    if (!counts || !is_wanted(search, start))
        return target;
    const size_t base = search->base;
    *target++ = (struct span){base + start, base + at};
    for (size_t i = 1; search->query.want == WANT_GROUPS && i <= chain->group_count; i++)
        *target++ = (struct span){base + places[chain->groups[i].start],
                                  base + places[chain->groups[i].end]};
    if (!search->query.global && !chain->at_start)
        search->from = at + scan_byte(slice_from(search->lines, at), chain->delimiter) + 1;
    return target;
}

// The first place from `at` on where a match may start, or at least the end of the stretch.
static inline size_t next_start(const struct stretch *stretch, size_t at) {
    for (size_t bit = at - stretch->base; bit < stretch->len; bit += BITS) {
        const uint64_t starts = bits_from(stretch->starts, bit);
        if (starts)
            return stretch->base + bit + (size_t)__builtin_ctzll(starts);
    }
    return MAX(at, stretch->base + stretch->len);
}

// Returns the end of the matches in `batch`.
__attribute__((always_inline)) static inline struct span *fill(struct chain_search *shared,
                                                               struct batch *batch, bool is_wide) {
    struct chain_search search = *shared; // a copy, which the compiler can keep in registers
    struct span *target = batch->room;
    const struct span *const last = batch->room + BATCH_ROOM - batch->stride;
    struct stretch stretch;
    stretch.base = search.from;
    stretch.len = 0;
    while (target <= last && search.gain > -CREDIT) {
        const size_t start = next_start(&stretch, search.from);
        if (start < stretch.base + stretch.len) {
            target = attempt(&search, &stretch, start, target, is_wide);
            continue;
        }
        if ((search.from = start) == search.lines.len)
            break;
        map_stretch(shared, &stretch, start);
        search.gain += search.has_prefilter ? -COST_OF_STRETCH : GAIN_OF_STRETCH;
    }
    *shared = search;
    return target;
}

// Whether all the matches of a bare class such as . or [a-z]\+ are wanted.
static bool wants_every_member(const struct chain_search *search, const struct batch *batch) {
    const struct link *link = search->chain->links;
    return search->chain->count == 1 && link->kind <= LINK_RUN && link->min == 1 &&
           (link->max == 1 || link->max == SIZE_MAX) && search->query.global &&
           search->query.first <= 1 && batch->stride == 1;
}

// Those can be read off the bitmap, where no match has to wait for the end of the last. A run
// starts and ends wherever a bit differs from the one before. Returns the number of matches.
static size_t list_members(struct chain_search *search, struct span *matches) {
    enum { FEW_WORDS = 4, ROOM = 2 * BATCH_ROOM - 2 * BITS };
    const struct chain *chain = search->chain;
    const struct slice classes = {search->classes, search->lines.len};
    const bool is_run = chain->links->kind == LINK_RUN;
    size_t bounds[2 * BATCH_ROOM]; // the starts and the ends in turn
    size_t count = 0;
    size_t from = search->from;
    uint64_t words[FEW_WORDS];
    for (size_t i = 0; from < classes.len && count <= ROOM; from += BITS, i = (i + 1) % FEW_WORDS) {
        if (i == 0)
            map(classes, from, is_run ? &chain->links->set : &chain->first, words, FEW_WORDS);
        for (uint64_t bits = is_run ? words[i] ^ (words[i] << 1 | count % 2) : words[i]; bits;
             bits &= bits - 1) {
            const size_t at = from + (size_t)__builtin_ctzll(bits);
            bounds[count++] = at;
            if (!is_run)
                bounds[count++] = at + char_length_at(search, at, search->is_wide);
        }
    }
    search->from = count % 2 ? bounds[count - 1] : MIN(from, classes.len);
    for (size_t i = 0; i < count / 2; i++)
        matches[i] = (struct span){search->base + bounds[2 * i], search->base + bounds[2 * i + 1]};
    return count / 2;
}

bool chain_search_next(struct chain_search *search, struct batch *batch) {
    assert(search->lines.len == 0 ||
           search->classes[search->lines.len - 1] == search->chain->delimiter);
    assert(search->chain->takes_wide || !search->is_wide || !search->chain->tells_wide_apart ||
           search->lines.len == 0);
    if (wants_every_member(search, batch)) {
        batch->count = list_members(search, batch->room);
    } else {
        const struct span *end =
            search->is_wide ? fill(search, batch, true) : fill(search, batch, false);
        batch->count = (size_t)(end - batch->room) / batch->stride;
    }
    return batch->count > 0;
}
