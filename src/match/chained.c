// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/chained.h"

#include "match/plan.h"

// The literal search is quicker for a string, and for one class at either end of the line.
static const struct chain *chain_of(struct matcher *matcher, char delimiter) {
    const struct literal_search *literal = matcher->literal;
    if (!matcher->looked_for_chain && !tuning.plain && !matcher->pattern->spec.contiguous &&
        matcher->backtracker &&
        (!literal || (literal->class && !literal->at_start && !literal->at_end)))
        matcher->chain = chain_new(analysis_of(matcher), delimiter, false, &matcher->pool);
    matcher->looked_for_chain = true;
    return matcher->chain;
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

bool chained_begin(struct matcher *matcher, struct slice lines, enum want want, bool global,
                   struct chain_search *search) {
    matcher = matcher_for(matcher, want);
    plan_if_it_pays(matcher, lines.len);
    if (matcher->strategy == STRATEGY_UNPLANNED ||
        (matcher->irregular &&
         (alphabet_examine(&matcher->cache->sets.alphabet, lines) & matcher->irregular)) ||
        !chain_of(matcher, lines.data[lines.len - 1]))
        return false;
    if (matcher->chain_wait > 0) {
        matcher->chain_wait--;
        return false;
    }
    const struct chain *chain = chain_for(matcher, lines);
    *search = (struct chain_search){chain, suitable_lines(matcher, chain, lines), want, global,
                                    .has_prefilter =
                                        matcher->prefilter.literals || matcher->prefilter.bytes};
    return true;
}

size_t chained_end(struct matcher *matcher, struct slice lines, const struct chain_search *search) {
    enum { PAYS_FROM = 1024, PAYS_BEFORE_STOP = 16 * 1024 };
    matcher = matcher_for(matcher, search->want);
    const size_t done = search->from;
    if (done > 0)
        count_use(search->chain->width == CHAIN_TAKES_INVALID ? PATH_INVALID_CHAIN : PATH_CHAIN);
    const bool finished = done == search->lines.len;
    const bool paid = done == lines.len || done >= (finished ? PAYS_FROM : PAYS_BEFORE_STOP);
    matcher->chain_wait = backoff_after(&matcher->chain_backoff, paid);
    if (done == lines.len || (!paid && !(tuning.eager && done > 0)))
        return lines.len;
    return done + scan_byte(slice_from(lines, done), search->chain->delimiter) + 1;
}
