// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A search goes from the outside in:
//
//   begin        picks the variant of the pattern that suits the text; see variants.h
//   try_windows  goes through the places where the prefilter says that a match may start
//   try_window   is one call of PCRE2, which is made again if that needs the JIT or more stack
//
// backtracker_search does so with a limit on the steps, and backtracker_search_with_memo without
// one. try_match runs over a match that is already known, to set its groups or to check gnulib's.
#include <config.h>

#include "match/engines/backtrack.h"

#include <stdlib.h>

#include "match/engines/variants.h"
#include "match/engines/windows.h"
#include "xalloc.h"

enum { PLAIN_STACK = 2 * 1024 * 1024 };

struct backtracker {
    const struct prefilter *prefilter;
    unsigned relevant_traits;
    size_t last_match_len;
    struct variants variants;
    struct callouts callouts;
};

// One pass over a text.
struct run {
    struct variant *variant;
    const struct prefilter *prefilter;
    unsigned traits;
    size_t most_stack;
    size_t reach; // the bytes that an attempt may go over; SIZE_MAX for no limit on its steps
};

struct backtracker *backtracker_new(struct analysis analysis, const struct prefilter *prefilter,
                                    const struct word_list *words, struct pcre_scratch *scratch) {
    if (!can_analyse(analysis.tree))
        return NULL;
    struct backtracker *backtracker = xzalloc(sizeof *backtracker);
    const struct text_needs needs = text_needs_of(analysis);
    backtracker->variants =
        (struct variants){analysis, needs, scratch, .callouts = &backtracker->callouts};
    if (words && word_list_facts(words)->has_only_words &&
        word_list_facts(words)->count > MOST_ALTERNATIVES)
        backtracker->variants.words = words;
    const unsigned contracted = analysis.tree->collation & TEXT_CONTRACTED;
    backtracker->relevant_traits = (needs.width || contracted ? TEXT_WIDE | TEXT_INVALID : 0) |
                                   contracted |
                                   (locale.encoding == ENCODING_OTHER ? TEXT_FOREIGN : 0);
    backtracker->prefilter = prefilter;
    backtracker->callouts.tree = analysis.tree;
    backtracker->callouts.other = xnmalloc(analysis.tree->group_count + 1, sizeof(struct span));
    return backtracker;
}

const struct proof *backtracker_proof(struct backtracker *backtracker) {
    return variants_proof(&backtracker->variants, false);
}

// Those of the text that matter to this pattern.
static inline unsigned traits_of(const struct backtracker *backtracker, struct subject *subject) {
    const unsigned relevant = backtracker->relevant_traits;
    return relevant
               ? subject_traits(subject, &backtracker->variants.analysis.sets->alphabet) & relevant
               : 0;
}

bool backtracker_may_take(const struct backtracker *backtracker, struct subject *subject) {
    return backtracker && !(traits_of(backtracker, subject) & TEXT_FOREIGN);
}

static inline enum pcre_form form_for(const struct backtracker *backtracker, unsigned traits) {
    if (traits & TEXT_CONTRACTED)
        return FORM_COLLATED;
    if (traits & TEXT_WIDE)
        return FORM_CALLOUTS;
    return traits && backtracker->callouts.tree->has_word_anchors ? FORM_FRAGMENTS : FORM_BYTES;
}

// For a text with traits, which most have not.
static struct variant *variant_for(struct backtracker *backtracker, const struct search *search,
                                   enum pass pass, unsigned traits) {
    struct variants *variants = &backtracker->variants;
    const enum pcre_form form = form_for(backtracker, traits);
    struct variant *variant = variants_get(variants, form, pass);
    // The listed form is quicker, but cannot tell whether an invalid byte is part of a word.
    if (!variant->pcre.code || form != FORM_CALLOUTS || !variants->needs.alphabet ||
        pass == PASS_MEMO_GROUPS ||
        ((traits & TEXT_INVALID) && backtracker->callouts.tree->has_word_anchors))
        return variant;
    struct variant *listed =
        variants_get_listed(variants, pass, search->subject->text.len - search->start);
    return listed ? listed : variant;
}

static void prepare_callouts(struct callouts *callouts, const struct variant *variant,
                             const struct search *search) {
    callouts->purpose = PURPOSE_LONGEST;
    callouts->first_is_longest = variant->proof.first_is_longest;
    callouts->notes_ties = variant->notes_ties;
    callouts->origin = search->start;
    callouts->tied = false;
    memo_clear(&callouts->memo);
}

// False if PCRE2 refuses the pattern.
__attribute__((always_inline)) static inline bool begin(struct backtracker *backtracker,
                                                        const struct search *search, enum pass pass,
                                                        struct run *run) {
    static const struct prefilter everywhere;
    const unsigned traits = traits_of(backtracker, search->subject);
    struct variant *variant = traits ? variant_for(backtracker, search, pass, traits)
                                     : variants_get(&backtracker->variants, FORM_BYTES, pass);
    *run = (struct run){variant, traits & TEXT_CONTRACTED ? &everywhere : backtracker->prefilter,
                        traits, PCRE_LARGEST_STACK, SIZE_MAX};
    struct callouts *callouts = &backtracker->callouts;
    callouts->pattern = &variant->pattern;
    callouts->text = search->subject->text;
    callouts->best = search->groups;
    if (variant->pattern.source.callout_count > 0)
        prepare_callouts(callouts, variant, search);
    return variant->pcre.code && !(traits & TEXT_FOREIGN);
}

// For a pattern without CALLOUT_END.
static inline enum verdict read_match(struct backtracker *backtracker, const struct run *run,
                                      size_t first, int group_count) {
    struct callouts *callouts = &backtracker->callouts;
    const size_t *offsets = backtracker->variants.scratch->offsets;
    const struct span match = {callouts->fragment.start + offsets[0],
                               callouts->fragment.start + offsets[1]};
    if (match.start < first || match.start > match.end || match.end > callouts->fragment.end)
        return VERDICT_UNSURE;
    *callouts->best = match;
    if (run->variant->pattern.capture_count > 0)
        callouts_read_groups(callouts, offsets, (size_t)group_count, callouts->best);
    return VERDICT_FOUND;
}

// With a back-reference, what comes after giving up is the memo. A step of that costs many plain
// ones, and it saves none between two starts, as those of \(...\).*\1 set the group differently.
static inline size_t step_limit(const struct backtracker *backtracker, const struct run *run,
                                size_t places) {
    enum { COST_OF_MEMO = 8 };
    if (run->reach == SIZE_MAX)
        return SIZE_MAX;
    return backtracker->callouts.tree->backref_count > 0
               ? COST_OF_MEMO * pcre_plain_steps(run->reach, 1)
               : pcre_plain_steps(run->reach, places);
}

// The interpreter counts more steps than the JIT does, so it is not the one to give up.
static bool can_try_again(const struct run *run, int error) {
    struct pcre *pcre = &run->variant->pcre;
    abandon_if_cancelled();
    if (pcre->tried_jit || error == CALLOUTS_GAVE_UP)
        return pcre_grow_stack(pcre, error, run->most_stack);
    pcre_accelerate(pcre);
    return true;
}

__attribute__((always_inline)) static inline enum verdict
try_window(struct backtracker *backtracker, const struct run *run, struct window window,
           size_t places) {
    struct callouts *callouts = &backtracker->callouts;
    int result;
    for (;;) {
        callouts->best->start = UNSET;
        callouts->last_start = window.last;
        pcre_limit_steps(&run->variant->pcre, step_limit(backtracker, run, places));
        result = pcre_run(&run->variant->pcre, callouts->text, callouts->fragment, window);
        if (result == CALLOUTS_FOUND_START)
            window = (struct window){callouts->start, callouts->start};
        else if (result >= PCRE2_ERROR_NOMATCH || !can_try_again(run, result))
            break;
        memo_clear(&callouts->memo);
    }
    if (result < PCRE2_ERROR_NOMATCH)
        return VERDICT_EXHAUSTED;
    if (callouts->best->start != UNSET)
        return callouts->tied ? VERDICT_SPAN_ONLY : VERDICT_FOUND;
    return result == PCRE2_ERROR_NOMATCH ? VERDICT_NONE
                                         : read_match(backtracker, run, window.first, result);
}

__attribute__((always_inline)) static inline enum verdict
try_windows(struct backtracker *backtracker, const struct run *run, struct search *search) {
    struct window_cursor cursor = window_cursor_new(run->prefilter, search->subject, run->traits,
                                                    &backtracker->callouts.fragment);
    for (struct window window; window_cursor_next(&cursor, search, &window);
         search->start = window_cursor_skip(&cursor, window)) {
        const enum verdict verdict = try_window(backtracker, run, window, search->places);
        if (verdict != VERDICT_NONE)
            return verdict;
    }
    return verdict_after_windows(search);
}

// The first search in a text may go over all of it. Under the g flag each later one is expected to
// be like the last, since allowing each the whole rest would make a long line quadratic.
static inline size_t reach_of(const struct backtracker *backtracker, const struct run *run,
                              const struct search *search) {
    const size_t rest = search->subject->text.len - search->start;
    const size_t reach = search->from == 0 ? rest : MIN(rest, 4 * backtracker->last_match_len);
    return run->variant->proof.deterministic ? SIZE_MAX : reach;
}

enum verdict backtracker_search(struct backtracker *backtracker, struct search *search) {
    const size_t len = search->subject->text.len - search->start;
    struct run run;
    if (!begin(backtracker, search, (enum pass)search->want, &run))
        return VERDICT_UNSURE;
    run.most_stack = PLAIN_STACK + MIN(len, PCRE_LARGEST_STACK);
    pcre_count_work(&run.variant->pcre, len);
    run.reach = reach_of(backtracker, &run, search);
    const enum verdict verdict = try_windows(backtracker, &run, search);
    if (verdict == VERDICT_FOUND || verdict == VERDICT_SPAN_ONLY)
        backtracker->last_match_len = search->groups->end - search->groups->start;
    return verdict;
}

// With its many callouts a pattern may be too large, and then goes without a memo.
enum verdict backtracker_search_with_memo(struct backtracker *backtracker, struct search *search) {
    const bool wants_any = search->want == WANT_EXISTS;
    struct run run;
    const bool has_memo =
        begin(backtracker, search, wants_any ? PASS_MEMO_EXISTS : PASS_MEMO_SPAN, &run);
    if (!has_memo && !begin(backtracker, search, wants_any ? PASS_EXISTS : PASS_SPAN, &run))
        return VERDICT_UNSURE;
    const enum verdict verdict = try_windows(backtracker, &run, search);
    return verdict == VERDICT_FOUND && search->want == WANT_GROUPS ? VERDICT_SPAN_ONLY : verdict;
}

bool backtracker_knows_groups(struct backtracker *backtracker, const struct search *search) {
    const enum pcre_form form = form_for(backtracker, traits_of(backtracker, search->subject));
    return form != FORM_COLLATED &&
           variants_proof(&backtracker->variants, form_is_utf(form))->groups_in_order;
}

// Tries the ways of a match that is known.
static enum verdict try_match(struct backtracker *backtracker, const struct search *search,
                              enum purpose purpose, const struct span *wanted) {
    struct callouts *callouts = &backtracker->callouts;
    struct run run;
    if (!begin(backtracker, search, PASS_MEMO_GROUPS, &run))
        return VERDICT_UNSURE;
    callouts->purpose = purpose;
    callouts->wanted = wanted;
    callouts->origin = wanted->start;
    callouts->fragment = run.traits & TEXT_INVALID
                             ? subject_fragment(search->subject, wanted->start)
                             : (struct span){0, callouts->text.len};
    const enum verdict verdict =
        try_window(backtracker, &run, (struct window){wanted->start, wanted->start}, 1);
    *search->groups = *wanted;
    return verdict;
}

// A back-reference may need an empty repetition, as in (a*)*b\1 on "aab".
bool backtracker_set_groups(struct backtracker *backtracker, const struct search *search) {
    const struct span match = *search->groups;
    backtracker->callouts.allows_empty_repetitions = false;
    const enum verdict verdict = try_match(backtracker, search, PURPOSE_SET, &match);
    backtracker->callouts.allows_empty_repetitions = true;
    return verdict == VERDICT_FOUND ||
           (verdict == VERDICT_NONE &&
            try_match(backtracker, search, PURPOSE_SET, &match) == VERDICT_FOUND);
}

bool backtracker_allows(struct backtracker *backtracker, const struct search *search,
                        const struct span *groups) {
    enum { BASE_CALLS = 2000, CALLS_PER_BYTE = 8 };
    backtracker->callouts.allows_empty_repetitions = true;
    backtracker->callouts.calls_left = BASE_CALLS + CALLS_PER_BYTE * (groups->end - groups->start);
    return try_match(backtracker, search, PURPOSE_VERIFY, groups) != VERDICT_NONE;
}

void backtracker_free(struct backtracker *backtracker) {
    if (!backtracker)
        return;
    variants_free(&backtracker->variants);
    memo_free(&backtracker->callouts.memo);
    free(backtracker->callouts.other);
    free(backtracker);
}
