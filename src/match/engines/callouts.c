// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/callouts.h"

#include "speculation.h"

enum { GO_ON = 0, TURN_BACK = 1 };

static struct slice text_of(const struct callouts *callouts, struct span span) {
    return span.start == UNSET ? slice_of("") : slice_range(callouts->text, span.start, span.end);
}

// A script sees only the text of a group, not where it was.
static bool has_groups(const struct callouts *callouts, const pcre2_callout_block *block,
                       const struct span *groups) {
    callouts_read_groups(callouts, block->offset_vector, block->capture_top, callouts->other);
    for (size_t i = 1; i <= callouts->tree->group_count; i++)
        if (!slice_equal(text_of(callouts, callouts->other[i]), text_of(callouts, groups[i])))
            return false;
    return true;
}

static void keep(struct callouts *callouts, const pcre2_callout_block *block, struct span match) {
    callouts_read_groups(callouts, block->offset_vector, block->capture_top, callouts->best);
    *callouts->best = match;
    callouts->tied = false;
}

static int keep_if_longest(struct callouts *callouts, const pcre2_callout_block *block,
                           struct span match) {
    const struct span *best = callouts->best;
    const bool is_longest = match.end == callouts->fragment.end || callouts->first_is_longest;
    // Once the ways from here are used up, PCRE2 would go on to the later starts.
    if (match.start != callouts->last_start && (callouts->notes_ties || !is_longest)) {
        callouts->start = match.start;
        return CALLOUTS_FOUND_START;
    }
    if (best->start == UNSET || match.end > best->end)
        keep(callouts, block, match);
    else if (match.end == best->end && callouts->notes_ties && !callouts->tied)
        callouts->tied = !has_groups(callouts, block, best);
    return is_longest && (!callouts->notes_ties || callouts->tied) ? GO_ON : TURN_BACK;
}

static int on_match(struct callouts *callouts, const pcre2_callout_block *block,
                    struct span match) {
    if (callouts->purpose == PURPOSE_LONGEST)
        return keep_if_longest(callouts, block, match);
    if (match.end != callouts->wanted->end ||
        (callouts->purpose == PURPOSE_VERIFY && !has_groups(callouts, block, callouts->wanted)))
        return TURN_BACK;
    keep(callouts, block, match);
    return GO_ON;
}

// The group that this capture stands for, if a back-reference may yet see it; otherwise 0. Inside a
// group it is the start that counts, since the text that it had before is about to be overwritten.
static unsigned live_group(const struct callouts *callouts, const struct callout *memo,
                           struct capture capture) {
    const unsigned closed = callouts->tree->referenced & ~memo->overwritten_groups;
    if (capture.group <= LAST_BACKREF && closed >> capture.group & 1)
        return capture.group;
    return memo->open_groups >> capture.start_of & 1 ? capture.start_of : 0;
}

// What can follow depends on the place, and on the groups that are referred to.
static bool is_new_state(struct callouts *callouts, const pcre2_callout_block *block,
                         const struct callout *memo, size_t at) {
    const struct pcre_pattern *pattern = callouts->pattern;
    const unsigned referenced = callouts->tree->referenced;
    const size_t place = (at - callouts->origin) * pattern->memo_count + memo->number;
    if (!referenced)
        return memo_visit(&callouts->memo, place);
    size_t state[1 + 2 * LAST_BACKREF] = {place}; // and a span for each group, or zeros
    bool has_span = false;
    for (size_t i = 1; i < block->capture_top; i++) {
        const unsigned group = live_group(callouts, memo, pattern->captures[i - 1]);
        if (group > 0 && block->offset_vector[2 * i] != PCRE2_UNSET) {
            const size_t rank = (size_t)__builtin_popcount(referenced & ((1U << group) - 1));
            state[1 + 2 * rank] = block->offset_vector[2 * i];
            state[2 + 2 * rank] = block->offset_vector[2 * i + 1] + 1;
            has_span = true;
        }
    }
    const size_t len = 1 + 2 * (size_t)__builtin_popcount(referenced);
    return has_span ? memo_visit_tuple(&callouts->memo, state, len)
                    : memo_visit(&callouts->memo, place);
}

static bool ends_in_member(const struct callouts *callouts, struct charset *set, size_t at) {
    while (utf8_is_trail(callouts->text.data[--at]))
        continue;
    return charset_has(set, utf8_decode(slice_from(callouts->text, at)).code);
}

static bool starts_contraction(struct callouts *callouts, struct charset *set, size_t at) {
    const struct slice rest = slice_range(callouts->text, at, callouts->fragment.end);
    callouts->contraction_end = at + charset_contraction_length(set, rest);
    return callouts->contraction_end > at;
}

static bool made_progress(const pcre2_callout_block *block, const struct callout *callout) {
    const size_t at = block->current_position;
    return at > block->offset_vector[2 * callout->number] ||
           at == block->offset_vector[2 * callout->loop_start];
}

static bool holds(struct callouts *callouts, const pcre2_callout_block *block,
                  const struct callout *callout, size_t at) {
    switch (callout->kind) {
    case CALLOUT_MEMO:
        return callouts->purpose == PURPOSE_VERIFY || is_new_state(callouts, block, callout, at);
    case CALLOUT_MEMBER:
        return ends_in_member(callouts, callout->set, at);
    case CALLOUT_WORD_EDGE:
        return word_anchor_holds((enum anchor)callout->number,
                                 word_ends_at(callout->set, callouts->text, at),
                                 word_starts_at(callout->set, callouts->text, at));
    case CALLOUT_WORD_START:
        return word_list_has(callouts->pattern->words, slice_from(callouts->text, at), false);
    case CALLOUT_WORD_END:
        return word_list_has(
            callouts->pattern->words,
            slice_range(callouts->text,
                        callouts->fragment.start + block->offset_vector[2 * callout->number], at),
            true);
    case CALLOUT_CONTRACTION_START:
        return starts_contraction(callouts, callout->set, at);
    case CALLOUT_CONTRACTION_END:
        return at == callouts->contraction_end;
    default:
        return callouts->allows_empty_repetitions || made_progress(block, callout);
    }
}

int callouts_answer(pcre2_callout_block *block, void *context) {
    struct callouts *callouts = context;
    const size_t base = callouts->fragment.start;
    const struct span taken = {base + block->start_match, base + block->current_position};
    size_t number = block->callout_number;
    for (size_t i = 0; block->callout_number == 0 && i < block->callout_string_length; i++)
        number = 10 * number + (block->callout_string[i] - '0');
    const struct callout *callout = &callouts->pattern->source.callouts[number - 1];
    if (is_cancelled() || (callouts->purpose == PURPOSE_VERIFY && callouts->calls_left-- == 0))
        return CALLOUTS_GAVE_UP;
    if (callout->kind == CALLOUT_END)
        return on_match(callouts, block, taken);
    return holds(callouts, block, callout, taken.end) ? GO_ON : TURN_BACK;
}
