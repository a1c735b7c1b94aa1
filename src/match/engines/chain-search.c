// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/chain-search.h"

#include "minmax.h"
#include "tuning.h"

enum {
    BITS = 64,
    WORDS = 32,
    OVERLAP = 2, // words, for the matches that start near the end
};

// The other engines spend about so much more on a match, and less or more on a stretch.
enum { GAIN_OF_MATCH = 25, COST_OF_FAILURE = 14, COST_OF_STRETCH = 100, GAIN_OF_STRETCH = 3000 };
enum { CREDIT = 400 };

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

static inline bool is_member_before(const struct chain *chain, struct slice lines,
                                    const struct link *edge, size_t at) {
    return edge->set.has[(unsigned char)(at > 0 ? lines.data[at - 1] : chain->delimiter)];
}

static void keep_edges(const struct chain *chain, struct slice lines, struct stretch *stretch,
                       size_t words) {
    const struct link *edge = chain->links;
    uint64_t members[WORDS];
    uint64_t allowed[4];
    for (unsigned sides = 0; sides < 4; sides++)
        allowed[sides] = edge->edges >> sides & 1 ? UINT64_MAX : 0;
    map(lines, stretch->base, &edge->set, members, words);
    uint64_t carry = is_member_before(chain, lines, edge, stretch->base);
    for (size_t i = 0; i < words; carry = members[i++] >> (BITS - 1)) {
        const uint64_t after = members[i];
        const uint64_t before = after << 1 | carry;
        stretch->starts[i] &= (~before & ((~after & allowed[0]) | (after & allowed[1]))) |
                              (before & ((~after & allowed[2]) | (after & allowed[3])));
    }
}

static void map_stretch(const struct chain *chain, struct slice lines, struct stretch *stretch,
                        size_t base) {
    stretch->base = base;
    stretch->len = MIN(lines.len - base, (size_t)(tuning.tiny ? 1 : WORDS) * BITS);
    const size_t words = (stretch->len + BITS - 1) / BITS;
    stretch->mapped = (words + OVERLAP - 1) * BITS;
    map(lines, base, &chain->probes[0].set, stretch->starts, words);
    stretch->starts[words] = 0;
    for (const struct probe *probe = chain->probes + 1; probe < chain->probes + chain->probe_count;
         probe++) {
        uint64_t passed[WORDS];
        map(lines, base + probe->offset, &probe->set, passed, words);
        for (size_t i = 0; i < words; i++)
            stretch->starts[i] &= passed[i];
    }
    if (chain->links->kind == LINK_EDGE)
        keep_edges(chain, lines, stretch, words);
    for (size_t run = 0; run < chain->run_count; run++)
        map(lines, base, &chain->stops[run], stretch->stops[run], words + OVERLAP);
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

static inline size_t run_length(const struct chain_search *search, const struct stretch *stretch,
                                const struct link *link, size_t at) {
    const size_t bit = at - stretch->base;
    if (bit < stretch->mapped) {
        const uint64_t stops = bits_from(stretch->stops[link->run], bit);
        if (stops)
            return MIN((size_t)__builtin_ctzll(stops), link->max);
    }
    return scan_set((struct slice){search->lines.data + at, MIN(search->lines.len - at, link->max)},
                    &search->chain->stops[link->run]);
}

// Notes in `places` where each link starts, and returns the number of the one that failed, or their
// count. The lines end in a delimiter, which no class takes, so no bounds have to be checked.
static inline size_t attempt(const struct chain_search *search, const struct stretch *stretch,
                             struct span *taken, size_t *places) {
    size_t at = taken->start;
    const struct chain *chain = search->chain;
    const unsigned char *text = (const unsigned char *)search->lines.data;
    size_t index = chain->links->kind == LINK_EDGE; // the starts have passed that
    places[0] = places[1] = at;
    for (const struct link *link = chain->links + index; index < chain->count; link++, index++) {
        const bool is_member = link->set.has[text[at]];
        size_t len = 0;
        if (link->kind == LINK_RUN)
            len = run_length(search, stretch, link, at);
        else if (link->kind == LINK_BYTE && link->min == 0)
            len = is_member;
        else if (link->kind == LINK_BYTE && is_member)
            len = 1;
        else if (link->kind == LINK_BYTE ||
                 !(link->edges >>
                       (2 * is_member_before(chain, search->lines, link, at) + is_member) &
                   1))
            break;
        if (len < link->min)
            break;
        places[index + 1] = at += len;
    }
    taken->end = at;
    return index;
}

// Attempts that start later in a leading run would fail too.
static inline void note_failure(struct chain_search *search, struct span taken,
                                const size_t *places, size_t failed) {
    const bool has_leading_run = search->chain->links->max == SIZE_MAX && failed > 0;
    search->gain -= COST_OF_FAILURE + (ptrdiff_t)((taken.end - taken.start) / 8);
    search->from = MAX(taken.start + 1, has_leading_run ? places[1] : 0);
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

// Returns where the next match goes.
static inline struct span *note_match(struct chain_search *search, struct span taken,
                                      const size_t *places, struct span *target) {
    const struct chain *chain = search->chain;
    const size_t start = taken.start;
    const size_t end = taken.end;
    const bool counts = start < end || start + 1 != search->matched_before;
    search->gain += GAIN_OF_MATCH;
    search->matched_before = end + 1;
    search->from = MAX(end, start + 1);
    if (!counts || !is_wanted(search, start))
        return target;
    *target++ = (struct span){start, end};
    for (size_t i = 1; search->query.want == WANT_GROUPS && i <= chain->group_count; i++)
        *target++ = (struct span){places[chain->groups[i].start], places[chain->groups[i].end]};
    if (!search->query.global && !chain->at_start)
        search->from = end + scan_byte(slice_from(search->lines, end), chain->delimiter) + 1;
    return target;
}

bool chain_search_next(struct chain_search *shared, struct batch *batch) {
    struct chain_search search = *shared; // a copy, which the stores below cannot alias
    struct span *target = batch->room;
    const struct span *const last = batch->room + BATCH_ROOM - batch->stride;
    struct stretch stretch;
    size_t places[CHAIN_MOST_LINKS + 1];
    stretch.base = search.from;
    stretch.len = 0;
    while (target <= last && search.gain > -CREDIT) {
        const size_t start = next_start(&stretch, search.from);
        if (start < stretch.base + stretch.len) {
            struct span taken = {start, start};
            const size_t reached = attempt(&search, &stretch, &taken, places);
            if (reached < search.chain->count)
                note_failure(&search, taken, places, reached);
            else
                target = note_match(&search, taken, places, target);
            continue;
        }
        if ((search.from = start) == search.lines.len)
            break;
        map_stretch(search.chain, search.lines, &stretch, start);
        search.gain += search.has_prefilter ? -COST_OF_STRETCH : GAIN_OF_STRETCH;
    }
    *shared = search;
    batch->count = (size_t)(target - batch->room) / batch->stride;
    return batch->count > 0;
}
