// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/blocks.h"

#include "match/plan.h"
#include "minmax.h"

// A chain is tried again in the same block only if it got through so many bytes: to the end of what
// it was given, or before it stopped.
enum { PAYS_FROM = 1024, PAYS_BEFORE_STOP = 16 * 1024 };

bool block_suits_chain(struct matcher *matcher, struct slice lines, struct match_query query) {
    return (query.first > 1 || !matcher->literal) &&
           chain_of(matcher, lines.data[lines.len - 1]) != NULL;
}

static struct slice whole_lines(struct slice lines, size_t most) {
    return slice_range(lines, 0,
                       scan_past_last(slice_range(lines, 0, most), lines.data[lines.len - 1]));
}

// Where the lines have wide characters, the search gets their classes.
static void prepare_text(struct matcher *matcher, struct chain_search *search) {
    enum { MOST_CLASSIFIED = 32 * 1024 };
    struct chain *chain = matcher->chain;
    const struct slice lines = search->lines;
    const size_t ascii = chain->sees_wide ? scan_non_ascii(lines) : lines.len;
    if (ascii >= MIN(lines.len, MOST_CLASSIFIED) || !chain->takes_wide) {
        search->lines = whole_lines(lines, ascii);
        if (search->lines.len > 0 || !chain->takes_wide)
            return;
    }
    search->is_wide = true;
    search->lines = lines;
    // Text that starts out invalid, such as Latin-1, is not worth checking.
    if (!chain->tells_wide_apart && utf8_decode(slice_from(lines, ascii)).code != WEOF &&
        !(alphabet_examine(&matcher->cache->sets.alphabet, lines) & TEXT_INVALID))
        return;
    // An address and the command that it selects for may be searching at the same time.
    struct buffer *classes = &matcher->cache->classes[search->query.want != WANT_EXISTS];
    size_t len = MIN(lines.len - 1, MOST_CLASSIFIED);
    len += scan_byte(slice_from(lines, len), chain->delimiter) + 1;
    search->lines = whole_lines(lines, chain_classify(chain, slice_range(lines, 0, len), classes));
    search->classes = classes->data;
    count_use(PATH_WIDE_CHAIN);
}

void block_begin_chain(struct matcher *matcher, struct slice lines, size_t from,
                       struct match_query query, struct chain_search *search) {
    *search = (struct chain_search){matcher->chain, slice_from(lines, from), lines.data + from,
                                    .base = from, .query = query};
    prepare_text(matcher, search);
    const struct prefilter *prefilter = &matcher->prefilter;
    search->has_prefilter = prefilter->is_rare && !(search->is_wide && prefilter->bytes);
}

size_t block_end_chain(struct slice lines, const struct chain_search *search) {
    const size_t done = search->from;
    const size_t end = search->base + done;
    if (done > 0)
        count_use(PATH_CHAIN);
    const bool paid = done >= (done == search->lines.len ? PAYS_FROM : PAYS_BEFORE_STOP);
    if (end == lines.len || (!paid && !(tuning.eager && done > 0)))
        return lines.len;
    return end + scan_byte(slice_from(lines, end), search->chain->delimiter) + 1;
}
