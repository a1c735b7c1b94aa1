// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/chained.h"

#include "match/plan.h"

enum { PAYS_FROM = 1024, PAYS_BEFORE_STOP = 16 * 1024 }; // bytes

bool chained_is_worth_trying(struct matcher *matcher, struct slice lines) {
    return (lines.len >= PAYS_FROM || tuning.eager) &&
           chain_of(matcher, lines.data[lines.len - 1]) != NULL;
}

// Text that starts out invalid, such as Latin-1 in a UTF-8 locale, usually stays so.
static const struct chain *chain_for(struct matcher *matcher, struct slice lines) {
    const struct chain *chain = matcher->chain;
    if (chain->width == CHAIN_TAKES_ANY || locale.encoding != ENCODING_UTF8)
        return chain;
    const struct slice high = slice_from(lines, scan_non_ascii(lines));
    if (high.len == 0 || utf8_decode(high).code != WEOF)
        return chain;
    if (!matcher->looked_for_invalid_chain)
        matcher->chain_for_invalid =
            chain_new(analysis_of(matcher), chain->delimiter, true, &matcher->pool);
    matcher->looked_for_invalid_chain = true;
    return matcher->chain_for_invalid ? matcher->chain_for_invalid : chain;
}

static struct slice suitable_lines(struct matcher *matcher, const struct chain *chain,
                                   struct slice lines) {
    struct alphabet *alphabet = &matcher->cache->sets.alphabet;
    if (chain->width == CHAIN_TAKES_ANY || locale.encoding == ENCODING_BYTES)
        return lines;
    // Looking at all the lines again after each odd one would take too long.
    if (chain->width == CHAIN_TAKES_VALID)
        return slice_range(lines, 0,
                           alphabet_examine(alphabet, lines) & TEXT_INVALID ? 0 : lines.len);
    const size_t end =
        chain->width == CHAIN_TAKES_INVALID ? scan_utf8_sequence(lines) : scan_non_ascii(lines);
    return slice_range(lines, 0, scan_past_last(slice_range(lines, 0, end), chain->delimiter));
}

bool chained_begin(struct matcher *matcher, struct slice lines, size_t from,
                   struct match_query query, struct chain_search *search) {
    if (matcher->chain_wait > 0) {
        matcher->chain_wait--;
        return false;
    }
    const struct chain *chain = chain_for(matcher, slice_from(lines, from));
    lines.len = from + suitable_lines(matcher, chain, slice_from(lines, from)).len;
    *search = (struct chain_search){chain, lines, query, prefilter_has_target(&matcher->prefilter),
                                    .from = from};
    return true;
}

size_t chained_end(struct matcher *matcher, struct slice lines, size_t from,
                   const struct chain_search *search) {
    const size_t end = search->from;
    if (end > from)
        count_use(search->chain->width == CHAIN_TAKES_INVALID ? PATH_INVALID_CHAIN : PATH_CHAIN);
    const bool finished = end == search->lines.len;
    const bool paid = end == lines.len || end - from >= (finished ? PAYS_FROM : PAYS_BEFORE_STOP);
    matcher->chain_wait = backoff_after(&matcher->chain_backoff, paid);
    if (end == lines.len || (!paid && !(tuning.eager && end > from)))
        return lines.len;
    return end + scan_byte(slice_from(lines, end), search->chain->delimiter) + 1;
}
