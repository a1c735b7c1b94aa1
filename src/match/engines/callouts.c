// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/callouts.h"

#include <stdlib.h>

#include "minmax.h"

enum { GO_ON = 0, TURN_BACK = 1 };

static struct slice text_of(const struct ways *ways, struct span span) {
    return span.start == UNSET ? slice_of("") : slice_range(ways->text, span.start, span.end);
}

static int check_way(struct ways *ways, const pcre2_callout_block *block, struct span match) {
    if (match.end != ways->wanted->end)
        return TURN_BACK;
    ways_read_groups(ways, block->offset_vector, block->capture_top, ways->other);
    for (size_t i = 1; i <= ways->tree->group_count; i++)
        if (!slice_equal(text_of(ways, ways->other[i]), text_of(ways, ways->wanted[i])))
            return TURN_BACK;
    *ways->best = match;
    return GO_ON;
}

static bool is_empty_repetition(const struct ways *ways, size_t group) {
    const struct span span = ways->best[group];
    return ways->tree->looped >> group & 1 && span.start != UNSET && span.start == span.end;
}

static void note_tie(struct ways *ways, const pcre2_callout_block *block) {
    struct span *best = ways->best;
    struct span *other = ways->other;
    const size_t size = ways->tree->group_count * sizeof *best;
    ways_read_groups(ways, block->offset_vector, block->capture_top, other);
    ways->tied |= memcmp(best + 1, other + 1, size) != 0;
    // Perl ends a loop with an empty repetition if it can. POSIX does so only if it has to.
    for (size_t i = 1; i <= MIN(ways->tree->group_count, LAST_BACKREF); i++)
        if (is_empty_repetition(ways, i) && other[i].end == best[i].end &&
            other[i].start < other[i].end)
            memcpy(best + 1, other + 1, size);
}

static int weigh_way(struct ways *ways, const pcre2_callout_block *block, struct span match) {
    struct span *best = ways->best;
    const bool is_longest = match.end == ways->fragment.end || ways->first_is_longest;
    // Once the ways from here are used up, PCRE2 would go on to the later starts.
    if (match.start != ways->last_attempt && (ways->notes_ties || !is_longest)) {
        ways->attempt = match.start;
        return WAYS_START_FOUND;
    }
    if (best->start == UNSET || match.end > best->end) {
        ways_read_groups(ways, block->offset_vector, block->capture_top, best);
        *best = match;
        ways->tied = false;
    } else if (match.end == best->end && ways->notes_ties) {
        note_tie(ways, block);
    }
    const bool is_settled = !ways->notes_ties || (ways->tied && ways->leaves_ties);
    return is_longest && is_settled ? GO_ON : TURN_BACK;
}

// What can follow a branch point depends on the place, and on the groups that are referred to.
static bool is_new_state(const struct ways *ways, const pcre2_callout_block *block, size_t point,
                         size_t at) {
    const struct pcre_pattern *pattern = ways->pattern;
    const size_t place = (at - ways->origin) * pattern->branch_point_count + point;
    if (ways->tree->backref_count == 0)
        return memo_visit(ways->memo, place);
    size_t state[1 + 4 * LAST_BACKREF] = {place};
    size_t len = 1;
    for (size_t i = 1; i <= pattern->capture_count; i++) {
        if (!pattern->captures[i - 1].referenced)
            continue;
        const bool is_set = i < block->capture_top && block->offset_vector[2 * i] != PCRE2_UNSET;
        state[len++] = is_set ? block->offset_vector[2 * i] : UNSET;
        state[len++] = is_set ? block->offset_vector[2 * i + 1] : UNSET;
    }
    return memo_visit_tuple(ways->memo, state, len);
}

static int pass_branch_point(struct ways *ways, const pcre2_callout_block *block, size_t point,
                             struct span taken) {
    const struct branch_point *branch = &ways->pattern->branch_points[point];
    if (ways->memo && branch->memoizable)
        return is_new_state(ways, block, point, taken.end) ? GO_ON : TURN_BACK;
    size_t run = MIN(branch->reach, ways->fragment.end - taken.end);
    if (branch->stops)
        run = scan_set(slice_range(ways->text, taken.end, taken.end + run), branch->stops);
    return meter_count(&ways->meter, taken.start, taken.end, run) ? GO_ON : WAYS_OVER_BUDGET;
}

static int test_for_letter(const struct ways *ways, size_t at) {
    return at < ways->text.len && invalid_byte_is_word((unsigned char)ways->text.data[at])
               ? GO_ON
               : TURN_BACK;
}

int ways_callout(pcre2_callout_block *block, void *context) {
    struct ways *ways = context;
    const size_t base = ways->fragment.start;
    const struct span taken = {base + block->start_match, base + block->current_position};
    const size_t number = block->callout_number > 0
                              ? block->callout_number
                              : strtoul((const char *)block->callout_string, NULL, 10);
    switch (number) {
    case CALLOUT_END:
        if (!ways->memo && !meter_count(&ways->meter, taken.start, taken.end, 0))
            return WAYS_OVER_BUDGET;
        return (ways->wanted ? check_way : weigh_way)(ways, block, taken);
    case CALLOUT_WORD_BEFORE:
        return test_for_letter(ways, base > 0 ? base - 1 : UNSET);
    case CALLOUT_WORD_AFTER:
        return test_for_letter(ways, ways->fragment.end);
    default:
        return pass_branch_point(ways, block, number - FIRST_BRANCH_CALLOUT, taken);
    }
}
