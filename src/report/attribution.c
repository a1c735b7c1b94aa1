// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "report/attribution.h"

#include <stdlib.h>

#include "minmax.h"
#include "xalloc.h"

// Which lines of the file the pattern space may stem from: the current one; all that N has joined
// to it; or, once the hold space is used, any.
enum reach { REACH_LINE, REACH_JOINED_LINES, REACH_FILE };

// Lines are counted from 0 in each file, and `end` is the one after the last.
struct replacement {
    const struct step *step;
    size_t start;
    size_t end;
};

struct attribution {
    const struct executor *executor;
    enum reach reach;
    bool counts_across_files; // -I
    uintmax_t lines_before;   // in the files before the current one
    // The last match. It has led to a replacement if its step's count has grown since.
    struct replacement pending;
    uintmax_t count_before;
    struct buffer replacements; // of the current file
    bool *is_credited;          // for each step
};

static enum reach reach_of(const struct program *program, const struct run_options *options) {
    if (options->nul_lines || program_has(program, "gGhHx"))
        return REACH_FILE;
    return program_has(program, "N") ? REACH_JOINED_LINES : REACH_LINE;
}

static void settle_pending(struct attribution *attribution) {
    const struct replacement *pending = &attribution->pending;
    if (pending->step && pending->step->replacements > attribution->count_before)
        buffer_append(&attribution->replacements,
                      (struct slice){(const char *)pending, sizeof *pending});
    attribution->pending.step = NULL;
}

static void note_match(void *context, const struct step *step) {
    struct attribution *attribution = context;
    const struct executor *executor = attribution->executor;
    settle_pending(attribution);
    if (attribution_credits(attribution, step))
        return;
    const size_t end = (size_t)(executor->input.place.line - attribution->lines_before);
    const size_t count = attribution->reach == REACH_JOINED_LINES
                             ? 1 + scan_count(space_text(executor->pattern_space), '\n')
                             : 1;
    attribution->count_before = step->replacements;
    attribution->pending = attribution->reach == REACH_FILE
                               ? (struct replacement){step, 0, SIZE_MAX}
                               : (struct replacement){step, end - MIN(count, end), end};
}

struct attribution *attribution_new(struct executor *executor, const struct run_options *options) {
    struct attribution *attribution = xmalloc(sizeof *attribution);
    *attribution = (struct attribution){
        executor, reach_of(executor->program, options), .counts_across_files = !options->separate,
        .is_credited = xcalloc(executor->steps.count + 1, sizeof(bool))};
    executor->observer = (struct substitution_observer){note_match, attribution};
    return attribution;
}

// The first hunk that does not end before `line`.
static size_t first_hunk_near(struct hunks hunks, size_t line) {
    size_t low = 0;
    for (size_t high = hunks.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (hunks.all[middle].ends[SIDE_OLD] < line)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// Whether the person declined this replacement. That is judged by the hunks that change its lines.
// If there are none, it is judged by those that add lines next to them, as s/$/\nx/ does. If there
// are none of those either, as for s/x/x/, there was nothing to decline.
static bool is_declined(const struct replacement *replacement, struct hunks hunks) {
    size_t changing[2] = {0}; // how many were declined, and accepted
    size_t adding[2] = {0};
    for (size_t i = first_hunk_near(hunks, replacement->start);
         i < hunks.count && hunks.all[i].starts[SIDE_OLD] <= replacement->end; i++) {
        const struct hunk *hunk = &hunks.all[i];
        if (hunk->starts[SIDE_OLD] == hunk->ends[SIDE_OLD])
            adding[hunk->is_accepted]++;
        else if (hunk->ends[SIDE_OLD] > replacement->start &&
                 hunk->starts[SIDE_OLD] < replacement->end)
            changing[hunk->is_accepted]++;
    }
    const size_t *answers = changing[false] + changing[true] > 0 ? changing : adding;
    return answers[false] > 0 && answers[true] == 0;
}

void attribution_end_file(struct attribution *attribution, struct hunks hunks) {
    const struct executor *executor = attribution->executor;
    settle_pending(attribution);
    const struct replacement *all = (const void *)attribution->replacements.data;
    for (size_t i = 0; i < attribution->replacements.len / sizeof *all; i++)
        if (!attribution_credits(attribution, all[i].step) && !is_declined(&all[i], hunks))
            attribution->is_credited[all[i].step - executor->steps.all] = true;
    attribution->replacements.len = 0;
    if (attribution->counts_across_files)
        attribution->lines_before = executor->input.place.line;
}

bool attribution_credits(const struct attribution *attribution, const struct step *step) {
    return attribution->is_credited[step - attribution->executor->steps.all];
}

void attribution_free(struct attribution *attribution) {
    if (!attribution)
        return;
    buffer_free(&attribution->replacements);
    free(attribution->is_credited);
    free(attribution);
}
