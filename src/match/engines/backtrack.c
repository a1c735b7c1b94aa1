// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/backtrack.h"

#include <stdlib.h>

#include "match/engines/variants.h"
#include "match/engines/windows.h"
#include "match/syntax/trust.h"
#include "minmax.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    STACK_FOR_ANY_TEXT = 2 * 1024 * 1024,
    UNMETERED_TEXT = 512,
    UNMETERED_PLACES = 128,
    UNMETERED_WAYS = UNMETERED_STEPS * COST_OF_CALLOUT
};

// What the first unmetered search of a kind worked out, so that the next need not.
struct routine {
    struct variant *variant;
    bool every_way;
    bool first_is_longest;
    bool notes_ties;
    bool is_linear; // at each starting place
};

struct backtracker {
    struct routine routines[(TEXT_WIDE | TEXT_INVALID) + 1][WANT_GROUPS + 1]; // [traits]
    unsigned relevant_traits;
    const struct prefilter *prefilter;
    struct byte_set *run_ends; // if there is a leading run: the bytes that may be no part of it
    bool run_takes_all;
    bool has_fallback;
    struct budget budget;
    struct ways ways;
    struct memo memo;
    struct variants variants;
};

// regex does not go over text again that left it in its first state.
static bool may_start_with_loop(const struct node *node, const struct node *exempt) {
    if (node->kind == NODE_REPEAT && node->max == UNBOUNDED && node->min == 0 &&
        node->child != exempt)
        return true;
    for (const struct node *child = node->child; child; child = child->next) {
        if (may_start_with_loop(child, exempt))
            return true;
        if (node->kind == NODE_SEQUENCE && !child->nullable)
            break;
    }
    return false;
}

// The rates are a good part of what regex takes, or else of what memoizing does.
static struct budget budget_for(const struct backtracker *backtracker) {
    enum { BYTEWISE = 4, MULTIBYTE = 12, MEMOIZING = 16, BACKREFS = 256, FINDING_GROUPS = 24 };
    const struct tree *tree = backtracker->variants.analysis.tree;
    const bool is_slow =
        backtracker->variants.needs.width &&
        (backtracker->variants.needs.alphabet || backtracker->variants.needs.contractions);
    // Without back-references a memo makes the whole search linear.
    const bool rescans =
        tree->backref_count > 0 ||
        (backtracker->has_fallback && !may_start_with_loop(tree->root, leading_run(tree)));
    return budget_new(tree->backref_count > 0      ? BACKREFS
                      : !backtracker->has_fallback ? MEMOIZING
                      : is_slow                    ? MULTIBYTE
                                                   : BYTEWISE,
                      tree->spec->substitutes && tree->group_count > 0 ? FINDING_GROUPS : 0,
                      rescans);
}

static void note_leading_run(struct backtracker *backtracker, const struct node *atom) {
    const struct analysis analysis = backtracker->variants.analysis;
    const struct char_mask members = first_of(analysis, atom);
    const bool takes_high =
        locale.encoding == ENCODING_BYTES ||
        (!node_is_literal(analysis.tree, atom) && set_of_atom(analysis, atom)->wide == WIDE_ALL);
    backtracker->run_ends = xzalloc(sizeof *backtracker->run_ends);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (!mask_has(members, (unsigned char)byte) || (byte >= 0x80 && !takes_high))
            byte_set_add(backtracker->run_ends, (unsigned char)byte);
    backtracker->run_takes_all = byte_set_is_empty(backtracker->run_ends);
}

struct backtracker *backtracker_new(struct analysis analysis, const struct prefilter *prefilter,
                                    struct pcre_scratch *scratch, bool has_fallback) {
    struct backtracker *backtracker = xzalloc(sizeof *backtracker);
    const struct text_needs needs = text_needs_of(analysis);
    backtracker->variants =
        (struct variants){analysis, needs, scratch, &backtracker->ways, .may_refuse = has_fallback};
    backtracker->relevant_traits = (needs.width ? TEXT_WIDE | TEXT_INVALID | TEXT_FOREIGN : 0) |
                                   (needs.contractions ? TEXT_CONTRACTED : 0);
    backtracker->prefilter = prefilter;
    backtracker->has_fallback = has_fallback;
    backtracker->budget = budget_for(backtracker);
    backtracker->ways.tree = analysis.tree;
    backtracker->ways.leaves_ties = gnulib_survives(analysis.tree);
    backtracker->ways.other = xnmalloc(analysis.tree->group_count + 1, sizeof(struct span));
    if (leading_run(analysis.tree))
        note_leading_run(backtracker, leading_run(analysis.tree));
    return backtracker;
}

const struct proof *backtracker_proof(struct backtracker *backtracker) {
    return variants_proof(&backtracker->variants, false);
}

struct budget *backtracker_budget(struct backtracker *backtracker) {
    return &backtracker->budget;
}

// The stack that a loop takes grows with the text. gnulib may need less.
static size_t most_stack(const struct backtracker *backtracker) {
    const size_t len = backtracker->ways.text.len;
    return backtracker->has_fallback ? STACK_FOR_ANY_TEXT + MIN(len, PCRE_LARGEST_STACK)
                                     : PCRE_LARGEST_STACK;
}

__attribute__((always_inline)) static inline enum verdict
try_window(struct backtracker *backtracker, struct variant *variant, struct window window) {
    struct ways *ways = &backtracker->ways;
    int result;
    for (;;) {
        ways->last_attempt = window.last;
        result = pcre_run(&variant->pcre, ways->text, ways->fragment, window);
        if (result == WAYS_START_FOUND)
            window = (struct window){ways->attempt, ways->attempt};
        else if (result >= PCRE2_ERROR_NOMATCH ||
                 !pcre_grow_stack(&variant->pcre, result, most_stack(backtracker)))
            break;
        if (ways->memo)
            memo_clear(ways->memo);
    }
    if (result < PCRE2_ERROR_NOMATCH)
        return VERDICT_EXHAUSTED;
    if (ways->best->start != UNSET)
        return ways->tied ? VERDICT_AMBIGUOUS : VERDICT_FOUND;
    if (result == PCRE2_ERROR_NOMATCH)
        return VERDICT_NONE;

    const size_t *offsets = backtracker->variants.scratch->offsets;
    const struct span match = {ways->fragment.start + offsets[0],
                               ways->fragment.start + offsets[1]};
    if (match.start < window.first || match.start > match.end || match.end > ways->fragment.end)
        return VERDICT_UNSURE;
    *ways->best = match;
    if (variant->pattern.capture_count > 0)
        ways_read_groups(ways, offsets, (size_t)result, ways->best);
    return VERDICT_FOUND;
}

// The first place worth trying after an attempt at `last` has failed.
static size_t next_start(const struct backtracker *backtracker, size_t last) {
    const struct ways *ways = &backtracker->ways;
    if (backtracker->run_takes_all)
        last = ways->fragment.end;
    else if (backtracker->run_ends)
        last += scan_set(slice_range(ways->text, last, ways->fragment.end), backtracker->run_ends);
    return last + 1;
}

static enum verdict try_windows(struct backtracker *backtracker, struct variant *variant,
                                struct search *search, unsigned traits) {
    struct window_cursor cursor = window_cursor_new(backtracker->prefilter, search->subject, traits,
                                                    &backtracker->ways.fragment);
    for (struct window window; window_cursor_next(&cursor, search->start, &window);
         search->start = next_start(backtracker, window.last)) {
        search->start = window.first;
        if (backtracker->run_takes_all)
            window.last = window.first;
        const enum verdict verdict = try_window(backtracker, variant, window);
        if (verdict != VERDICT_NONE)
            return verdict;
        backtracker->ways.meter.spent += COST_OF_ATTEMPT + (int64_t)(window.last - window.first);
    }
    return VERDICT_NONE;
}

static inline enum verdict run(struct backtracker *backtracker, struct search *search,
                               unsigned traits, struct pcre_request request, bool limitless) {
    const size_t len = search->subject->text.len - search->start;
    struct variant *variant = variants_get(&backtracker->variants, request, len);
    if (!variant)
        return VERDICT_UNSURE;
    struct ways *ways = &backtracker->ways;
    ways->pattern = &variant->pattern;
    ways->memo = request.control == CONTROL_MEMOIZED ? &backtracker->memo : NULL;
    ways->origin = search->start;
    ways->best->start = UNSET;
    ways->tied = false;
    if (ways->memo)
        memo_clear(ways->memo);
    pcre_count_work(&variant->pcre, len);
    if (limitless)
        pcre_limit_steps(&variant->pcre, SIZE_MAX);
    const enum verdict verdict = try_windows(backtracker, variant, search, traits);
    if (limitless)
        pcre_limit_steps(&variant->pcre, UNMETERED_STEPS);
    if (!variant->pcre.tried_jit)
        pcre_count_work(&variant->pcre, (size_t)ways->meter.spent);
    return verdict;
}

static enum verdict run_on_budget(struct backtracker *backtracker, struct search *search,
                                  unsigned traits, struct pcre_request request,
                                  enum effort effort) {
    struct budget *budget = &backtracker->budget;
    struct meter *meter = &backtracker->ways.meter;
    const size_t start = search->start;
    const size_t len = search->subject->text.len - start;
    // Then no attempt goes further than regex's would, and each is much faster.
    const bool is_safe = effort == EFFORT_OF_REGEX && budget->rescans && !tuning.stingy &&
                         variants_proof(&backtracker->variants, request.text.wide)->deterministic;
    if (!budget_open(budget, is_safe ? EFFORT_ANY : effort, start, len, meter))
        return VERDICT_EXHAUSTED;
    request.control = is_safe                ? CONTROL_NONE
                      : effort == EFFORT_ANY ? CONTROL_MEMOIZED
                                             : CONTROL_METERED;
    const enum verdict verdict = run(backtracker, search, traits, request, is_safe);
    const struct span match = *search->groups;
    if (verdict == VERDICT_EXHAUSTED)
        budget_overrun(budget, meter, effort);
    else if (verdict == VERDICT_NONE)
        budget_close(budget, meter, effort, len, SIZE_MAX);
    else if (verdict != VERDICT_UNSURE)
        budget_close(budget, meter, effort, match.end - start, match.end - match.start);
    return verdict;
}

// The traits of the text that matter to this pattern.
static inline unsigned traits_of(const struct backtracker *backtracker, struct subject *subject) {
    const unsigned relevant = backtracker->relevant_traits;
    return relevant
               ? subject_traits(subject, &backtracker->variants.analysis.sets->alphabet) & relevant
               : 0;
}

// Also prepares `ways`.
static inline struct pcre_request request_for(struct backtracker *backtracker,
                                              const struct search *search, unsigned traits) {
    const struct tree *tree = backtracker->variants.analysis.tree;
    const struct pcre_text text = {traits & TEXT_WIDE,
                                   (traits & TEXT_INVALID) && tree->has_word_anchors};
    const struct proof *proof = variants_proof(&backtracker->variants, text.wide);
    const bool captures = search->want == WANT_GROUPS && tree->group_count > 0;
    struct ways *ways = &backtracker->ways;
    ways->text = search->subject->text;
    ways->best = search->groups;
    ways->wanted = NULL;
    ways->first_is_longest = proof->first_is_longest;
    ways->notes_ties = captures && !proof->groups_in_order;
    const enum goal goal = search->want == WANT_EXISTS                    ? GOAL_ANY
                           : proof->first_is_longest && !ways->notes_ties ? GOAL_FIRST
                                                                          : GOAL_EVERY_WAY;
    return (struct pcre_request){text, goal, CONTROL_NONE, captures};
}

enum verdict backtracker_search(struct backtracker *backtracker, struct search *search,
                                enum effort effort) {
    const unsigned traits = traits_of(backtracker, search->subject);
    if (traits & (TEXT_FOREIGN | TEXT_CONTRACTED))
        return VERDICT_UNSURE;
    const struct pcre_request request = request_for(backtracker, search, traits);
    const bool notes_ties = backtracker->ways.notes_ties;
    // A memo cuts off the ways that would tie.
    backtracker->ways.notes_ties &= effort != EFFORT_ANY;
    const enum verdict verdict = run_on_budget(backtracker, search, traits, request, effort);
    return verdict == VERDICT_FOUND && notes_ties && effort == EFFORT_ANY ? VERDICT_AMBIGUOUS
                                                                          : verdict;
}

static bool learn_routine(struct backtracker *backtracker, const struct search *search,
                          unsigned traits, struct routine *routine) {
    const struct tree *tree = backtracker->variants.analysis.tree;
    const struct pcre_request request = request_for(backtracker, search, traits);
    const struct ways *ways = &backtracker->ways;
    *routine =
        (struct routine){variants_get(&backtracker->variants, request, 0),
                         request.goal == GOAL_EVERY_WAY, ways->first_is_longest, ways->notes_ties,
                         variants_proof(&backtracker->variants, request.text.wide)->deterministic &&
                             !may_start_with_loop(tree->root, leading_run(tree))};
    return routine->variant != NULL;
}

// Null if this search has to be metered.
static inline const struct routine *routine_for(struct backtracker *backtracker,
                                                const struct search *search, unsigned traits) {
    if (traits > (TEXT_WIDE | TEXT_INVALID))
        return NULL;
    struct routine *routine = &backtracker->routines[traits][search->want];
    const bool is_ready =
        routine->variant && routine->variant->pcre.code &&
        (!(traits & TEXT_WIDE) || variant_is_current(&backtracker->variants, routine->variant));
    // One attempt that takes linear time cannot go wrong.
    const bool is_safe = routine->is_linear && backtracker->prefilter->at_start && !tuning.stingy;
    return (is_safe || budget_waives_meter(&backtracker->budget)) &&
                   (is_ready || learn_routine(backtracker, search, traits, routine))
               ? routine
               : NULL;
}

// On a long text only a few places are tried, and only if each attempt takes linear time.
enum verdict backtracker_search_routinely(struct backtracker *backtracker, struct search *search) {
    const struct slice text = search->subject->text;
    const unsigned traits = traits_of(backtracker, search->subject);
    const struct routine *routine = routine_for(backtracker, search, traits);
    const bool is_short = text.len - search->start <= UNMETERED_TEXT;
    if (!routine || !(is_short || routine->is_linear))
        return VERDICT_UNSURE;

    struct ways *ways = &backtracker->ways;
    ways->pattern = &routine->variant->pattern;
    ways->text = text;
    ways->best = search->groups;
    ways->best->start = UNSET;
    ways->memo = NULL;
    if (routine->every_way) {
        ways->wanted = NULL;
        ways->first_is_longest = routine->first_is_longest;
        ways->notes_ties = routine->notes_ties;
        ways->meter = (struct meter){.limit = UNMETERED_WAYS};
    }
    struct window_cursor cursor = window_cursor_new(backtracker->prefilter, search->subject, traits,
                                                    &backtracker->ways.fragment);
    cursor.least_width = routine->every_way ? 0 : WINDOWS_NEAR;
    struct window window;
    for (size_t places = 0; window_cursor_next(&cursor, search->start, &window);
         search->start = next_start(backtracker, window.last)) {
        if (backtracker->run_takes_all)
            window.last = window.first;
        if (!is_short && (places += window.last - window.first + 1) > UNMETERED_PLACES)
            return VERDICT_UNSURE;
        const enum verdict verdict = try_window(backtracker, routine->variant, window);
        if (verdict != VERDICT_NONE)
            return verdict == VERDICT_FOUND ? verdict : VERDICT_UNSURE;
    }
    return VERDICT_NONE;
}

bool backtracker_allows(struct backtracker *backtracker, const struct search *search,
                        const struct span *groups) {
    enum { MOST_WORK = 100000 };
    const unsigned traits = traits_of(backtracker, search->subject);
    struct pcre_request request = request_for(backtracker, search, traits);
    request.control = CONTROL_METERED;
    struct variant *variant = variants_get(&backtracker->variants, request, 0);
    if (!variant)
        return true;
    struct ways *ways = &backtracker->ways;
    struct span match = {UNSET, UNSET};
    ways->pattern = &variant->pattern;
    ways->memo = NULL;
    ways->best = &match;
    ways->wanted = groups;
    ways->meter = (struct meter){.limit = MOST_WORK};
    return try_window(backtracker, variant, (struct window){groups->start, groups->start}) !=
           VERDICT_NONE;
}

void backtracker_free(struct backtracker *backtracker) {
    if (!backtracker)
        return;
    variants_free(&backtracker->variants);
    memo_free(&backtracker->memo);
    free(backtracker->ways.other);
    free(backtracker->run_ends);
    free(backtracker);
}
