// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// An answer is a function of the pattern, the locale and the text. What has been learnt from
// earlier searches only decides which of the engines that give that answer is asked first.
#include <config.h>

#include "match/search.h"

#include <assert.h>

#include "diag.h"
#include "match/groups.h"
#include "memory-use.h"
#include "speculation.h"
#include "tuning.h"

enum {
    // a.*b goes over all of "aaaa..." from each place. For such a pattern and a long text, only a
    // few places are tried before dfa is asked.
    LONG_TEXT = 512,
    PLACES_BEFORE_DFA = 32,
    // These are counted in bytes that dfa could scan in the time.
    COST_OF_PLACE = 2,
    COST_OF_OVERLAPPING_PLACE = 12,
    COST_OF_ASKING_DFA = 32,
    COST_OF_COMPILING_DFA = 32 * 1024,
};

// dfa is asked first while backtracking is slow to fail, and for as long as it keeps giving the
// answer.
static inline bool asks_dfa_first(struct matcher *matcher) {
    return tuning.hard || (matcher->failure_cost >= COST_OF_COMPILING_DFA &&
                           !backoff_says_skip(&matcher->dfa_backoff));
}

// For a Perl-style pattern. dfa gets the text from where the search began, not from where
// backtracking gave up. That place depends on earlier lines, and whether dfa says no decides
// whether PCRE2 runs into its limit, which is an error.
static enum verdict ask_superset(struct matcher *matcher, const struct search *search) {
    memory_check_uncounted();
    if (!matcher->looked_for_superset)
        matcher->superset = dfa_compile_superset(analysis_of(matcher));
    matcher->looked_for_superset = true;
    return matcher->superset
               ? dfa_test(matcher->superset, slice_from(search->subject->text, search->from), false)
               : VERDICT_UNSURE;
}

static enum verdict ask_dfa(struct matcher *matcher, const struct search *search) {
    if (prefilter_rejects(&matcher->prefilter, slice_from(search->subject->text, search->from)))
        return VERDICT_NONE;
    const enum verdict verdict =
        matcher->perl ? ask_superset(matcher, search) : gnulib_ask_dfa(&matcher->gnulib, search);
    backoff_after(&matcher->dfa_backoff, verdict != VERDICT_UNSURE);
    return verdict;
}

static inline enum verdict ask_perl(struct matcher *matcher, struct search *search,
                                    bool is_last_resort) {
    const bool has_newline = has_newline_at_end(matcher, search->subject->text);
    return perl_search(matcher->perl,
                       has_newline ? matcher->prefilter_before_newline : &matcher->prefilter,
                       search, is_last_resort);
}

// Keeps the account of what failing costs; see asks_dfa_first. `len` bytes have been searched. What
// dfa would have cost in its place is subtracted, so the account holds only the excess.
static inline enum verdict count_failure(struct matcher *matcher, const struct search *search,
                                         size_t len, enum verdict verdict) {
    if (verdict == VERDICT_EXHAUSTED)
        matcher->failure_cost = MAX(matcher->failure_cost, (size_t)2 * COST_OF_COMPILING_DFA);
    if (verdict == VERDICT_NONE) {
        matcher->failure_cost +=
            search->places *
            (matcher->attempts_overlap ? COST_OF_OVERLAPPING_PLACE : COST_OF_PLACE);
        matcher->failure_cost -= MIN(matcher->failure_cost, len + COST_OF_ASKING_DFA);
    }
    return verdict;
}

static inline bool greedy_may_take(const struct matcher *matcher, struct subject *subject) {
    return matcher->greedy && subject->text.len <= GREEDY_LONGEST_TEXT &&
           !has_newline_at_end(matcher, subject->text) &&
           !(matcher->traits_barring_greedy &&
             (subject_traits(subject, &matcher->cache->sets.alphabet) &
              matcher->traits_barring_greedy));
}

// Where the greedy search has to turn back often, the JIT is quicker in spite of the call, unless
// PCRE2 needs callouts to find the longest match.
static inline enum verdict ask_greedy(struct matcher *matcher, struct search *search) {
    enum { FAILURES_PER_CALL = 16 };
    const enum verdict verdict = greedy_search(matcher->greedy, search);
    backoff_after(&matcher->greedy_backoff, search->places <= FAILURES_PER_CALL ||
                                                greedy_is_exhaustive(matcher->greedy, search));
    return count_failure(matcher, search, search->subject->text.len - search->start, verdict);
}

static inline enum verdict backtrack_within_limits(struct matcher *matcher, struct search *search,
                                                   bool dfa_has_passed) {
    const size_t len = search->subject->text.len - search->start;
    search->places = 0;
    search->most_places =
        matcher->attempts_overlap && len > LONG_TEXT && !dfa_has_passed ? PLACES_BEFORE_DFA : 0;
    const enum verdict verdict = matcher->perl ? ask_perl(matcher, search, false)
                                               : backtracker_search(matcher->backtracker, search);
    search->most_places = 0;
    return count_failure(matcher, search, len, verdict);
}

// Backtracking that has reached its limit is likely to again, so it is skipped for some searches.
static enum verdict backtrack(struct matcher *matcher, struct search *search, bool dfa_has_passed) {
    if (tuning.hard || (tuning.plain && gnulib_may_take(&matcher->gnulib, search->subject)))
        return VERDICT_EXHAUSTED;
    // A search may come here before dfa and after it, and only the second shortens the wait.
    struct backoff *backoff = &matcher->backtrack_backoff;
    if (dfa_has_passed ? backoff_says_skip(backoff) : backoff->wait > 0)
        return VERDICT_EXHAUSTED;
    const enum verdict verdict = backtrack_within_limits(matcher, search, dfa_has_passed);
    if (verdict != VERDICT_EXHAUSTED || dfa_has_passed)
        backoff_after(backoff, verdict != VERDICT_EXHAUSTED);
    return verdict;
}

// A pattern of the literal search has groups only around a whole list of words, so each is the
// match.
static inline enum verdict search_literally(const struct matcher *matcher, struct search *search) {
    const enum verdict verdict =
        literal_search(matcher->literal, search->subject->text, search->start, search->groups);
    for (size_t i = 1; verdict == VERDICT_FOUND && i <= matcher->pattern->group_count; i++)
        search->groups[i] = search->groups[0];
    return verdict;
}

static inline bool is_sure(enum verdict verdict) {
    return verdict != VERDICT_UNSURE && verdict != VERDICT_EXHAUSTED;
}

// The ladder. With `linear_only` it stops short of what may take long or fail.
__attribute__((always_inline)) static inline enum verdict
ask_engines(struct matcher *matcher, struct search *search, bool linear_only) {
    struct subject *subject = search->subject;
    enum verdict verdict = VERDICT_UNSURE;

    // 1. Our own search for a string, a class or a list of words.
    if (matcher->literal && own_engines_may_take(matcher, subject) &&
        is_sure(verdict = search_literally(matcher, search)))
        return verdict;

    // 2. Plain backtracking within limits, ours or PCRE2's; then dfa, which can say whether there
    // is a match, but not where.
    const bool is_greedy =
        greedy_may_take(matcher, subject) && !backoff_says_skip(&matcher->greedy_backoff);
    const bool may_backtrack =
        is_greedy ||
        (matcher->perl ? can_analyse(&matcher->pattern->perl_tree)
                       : matcher->backtracker && !defeats_backtracking(matcher, subject));
    if (may_backtrack && !asks_dfa_first(matcher) &&
        is_sure(verdict =
                    is_greedy ? ask_greedy(matcher, search) : backtrack(matcher, search, false)))
        return verdict;
    if (may_backtrack && is_sure(verdict = ask_dfa(matcher, search)))
        return verdict;
    if (linear_only)
        return VERDICT_UNSURE;

    // 3. Backtracking again, at every place. A Perl-style pattern has nothing else to fall back on.
    if (matcher->perl) {
        search->start = search->from;
        return ask_perl(matcher, search, true);
    }
    if (may_backtrack && is_sure(verdict = backtrack(matcher, search, true)))
        return verdict;

    // 4. gnulib, if it is right about this pattern and text.
    if (is_sure(verdict = gnulib_search(&matcher->gnulib, search)))
        return verdict;

    // 5. Backtracking with a memo. In an irregular text GNU sed finds no match where dfa sees none,
    // even if there is one, and so do we.
    if (!backtracker_may_take(matcher->backtracker, subject))
        return VERDICT_UNSURE;
    if (is_irregular(matcher, subject) && gnulib_vetoes(&matcher->gnulib, search))
        return VERDICT_NONE;
    return backtracker_search_with_memo(matcher->backtracker, search);
}

_Noreturn static void refuse(const struct matcher *matcher) {
    struct buffer message = {0};
    abandon_if_speculating();
    if (pattern_is_too_large_for_gnulib(matcher->pattern, &message))
        diag_fatal("%s", buffer_string(&message));
    diag_fatal(_("regular expression is too complex: it is too large to be matched reliably"));
}

// Makes the plan if it is time to. False if the text lacks a literal that every match has: a regex
// that only ever meets such texts needs no engine.
static bool prepare(struct matcher *matcher, const struct search *search) {
    const struct slice rest = slice_from(search->subject->text, search->start);
    if (rest.len <= LONGEST_UNPLANNED && required_of(matcher) &&
        required_find(matcher->required, rest) == rest.len)
        return false;
    plan_if_it_pays(matcher, rest.len);
    if (matcher->strategy == STRATEGY_UNPLANNED &&
        !gnulib_may_take(&matcher->gnulib, search->subject))
        plan(matcher);
    return true;
}

__attribute__((unused)) static bool lies_in_text(const struct search *search) {
    const struct span match = *search->groups;
    return search->from <= match.start && match.start <= match.end &&
           match.end <= search->subject->text.len;
}

const struct span *search_in_full(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want) {
    assert(from <= subject->text.len);
    struct search search = {subject, from, from, want, .groups = matcher->groups};
    if (matcher->strategy == STRATEGY_UNPLANNED && !prepare(matcher, &search))
        return NULL;
    const enum verdict verdict = ask_engines(matcher, &search, false);
    if (verdict == VERDICT_NONE)
        return NULL;
    if (!is_sure(verdict) || (verdict == VERDICT_SPAN_ONLY && !settle_groups(matcher, &search)))
        refuse(matcher);
    assert(want == WANT_EXISTS || lies_in_text(&search));
    return matcher->groups;
}

bool search_may_match(struct matcher *matcher, struct subject *subject) {
    struct search search = {subject, .want = WANT_EXISTS, .groups = matcher->groups};
    return (matcher->strategy != STRATEGY_UNPLANNED || prepare(matcher, &search)) &&
           ask_engines(matcher, &search, true) != VERDICT_NONE;
}
