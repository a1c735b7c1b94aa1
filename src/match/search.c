// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// An answer is a function of the pattern, the locale and the text. So nothing here looks at what
// earlier searches have shown.
#include <config.h>

#include "match/search.h"

#include <assert.h>

#include "diag.h"
#include "memory-use.h"
#include "speculation.h"
#include "tuning.h"

static inline bool is_sure(enum verdict verdict) {
    return verdict != VERDICT_UNSURE && verdict != VERDICT_EXHAUSTED;
}

static inline struct slice rest_of(const struct search *search) {
    return slice_from(search->subject->text, search->from);
}

static bool lacks_required(struct matcher *matcher, struct slice text) {
    return required_of(matcher) && required_find(matcher->required, text) == text.len;
}

// A pattern of the literal search has groups only around a whole list of words, so each is the
// match.
static inline enum verdict search_literally(const struct matcher *matcher, struct search *search) {
    count_use(PATH_LITERAL);
    const enum verdict verdict =
        literal_search(matcher->literal, search->subject->text, search->start, search->groups);
    for (size_t i = 1; verdict == VERDICT_FOUND && i <= matcher->pattern->group_count; i++)
        search->groups[i] = search->groups[0];
    return verdict;
}

// Whether a linear scan shows that there is no match.
static bool superset_vetoes(struct matcher *matcher, struct slice text) {
    if (prefilter_rejects(&matcher->prefilter, text))
        return true;
    memory_check_uncounted();
    if (!matcher->looked_for_superset)
        matcher->superset = dfa_compile_superset(analysis_of(matcher));
    matcher->looked_for_superset = true;
    return matcher->superset && dfa_test(matcher->superset, text, false) == VERDICT_NONE;
}

// PCRE2 has no marks, and reaching its limits is an error. So it first gets low limits, and if
// those do not suffice, dfa has the chance to rule the text out.
static enum verdict ask_pcre2(struct matcher *matcher, struct search *search, bool linear_only) {
    // a.*b goes over all of "aaaa..." from each place, so in a long text it gets only a few.
    enum { LONG_TEXT = 512, FEW_PLACES = 32 };
    const struct prefilter *prefilter = has_newline_at_end(matcher, search->subject->text)
                                            ? matcher->prefilter_before_newline
                                            : &matcher->prefilter;
    const struct search unlimited = *search;
    if (can_analyse(&matcher->pattern->perl_tree)) {
        search->most_places = rest_of(search).len > LONG_TEXT ? FEW_PLACES : 0;
        const enum verdict verdict =
            tuning.hard ? VERDICT_EXHAUSTED : perl_search(matcher->perl, prefilter, search, false);
        if (is_sure(verdict))
            return verdict;
        if (superset_vetoes(matcher, rest_of(search)))
            return VERDICT_NONE;
    } else if (lacks_required(matcher, rest_of(search))) {
        return VERDICT_NONE;
    }
    *search = unlimited;
    return linear_only ? VERDICT_UNSURE : perl_search(matcher->perl, prefilter, search, true);
}

// If back-references have made the search hard, dfa may yet rule the text out. And in an irregular
// text GNU sed finds no match where dfa sees none, even if there is one, and so do we.
static enum verdict backtrack_to_the_end(struct matcher *matcher, struct search *search,
                                         bool was_exhausted) {
    struct subject *subject = search->subject;
    if (!matcher->backtracker ||
        subject_has(subject, &matcher->cache->sets.alphabet, matcher->irregular & TEXT_FOREIGN))
        return VERDICT_UNSURE;
    if (is_irregular(matcher, subject) ? gnulib_vetoes(&matcher->gnulib, search)
                                       : was_exhausted && superset_vetoes(matcher, rest_of(search)))
        return VERDICT_NONE;
    return backtracker_search(matcher->backtracker, search, true);
}

// The ladder. With `linear_only` it stops short of what may take long or fail.
__attribute__((always_inline)) static inline enum verdict
ask_engines(struct matcher *matcher, struct search *search, bool linear_only) {
    struct subject *subject = search->subject;
    enum verdict verdict = VERDICT_UNSURE;
    // 1. The search for a string or a list of words.
    if (matcher->literal && own_engines_may_take(matcher, subject) &&
        is_sure(verdict = search_literally(matcher, search)))
        return verdict;
    if (matcher->asks_dfa_first && gnulib_may_take(&matcher->gnulib, subject) &&
        gnulib_vetoes(&matcher->gnulib, search))
        return VERDICT_NONE;
    // 2. The backtracker, unless gnulib has a say in what the text means.
    if (matcher->backtracker && !tuning.plain && !is_for_gnulib(matcher, subject) &&
        !has_newline_at_end(matcher, subject->text) &&
        is_sure(verdict = backtracker_search(matcher->backtracker, search, false)))
        return verdict;
    // 3. For a Perl-style pattern, PCRE2. For any other, gnulib, if it is right about this pattern
    // and text; otherwise the backtracker after all.
    if (matcher->perl)
        return ask_pcre2(matcher, search, linear_only);
    if (linear_only)
        return VERDICT_UNSURE;
    const enum verdict of_gnulib = gnulib_search(&matcher->gnulib, search);
    return is_sure(of_gnulib) ? of_gnulib
                              : backtrack_to_the_end(matcher, search, verdict == VERDICT_EXHAUSTED);
}

// Only gnulib could read the pattern or the text, and the pattern is too large for it.
_Noreturn static void refuse(const struct matcher *matcher) {
    struct buffer message = {0};
    abandon_if_speculating();
    pattern_is_too_large_for_gnulib(matcher->pattern, &message);
    diag_fatal("%s", buffer_string(&message));
}

// A known match may allow several ways to set the groups: on "abc", (a|ab)(bc|c) can split after
// "a" or after "ab". Scripts rely on GNU sed's choice. For most patterns that is the first way that
// the backtracker comes to; see trust.h. For the others it looks out for a second way, and if there
// may be one, the choice is made here:
//
// - gnulib is asked, where that is safe. If it is not trusted with the pattern, its answer counts
//   only if it is one of the ways.
// - Otherwise it is the first way without a needless empty repetition, or failing that the first.
static void settle_groups(struct matcher *matcher, const struct search *search) {
    const size_t count = matcher->pattern->group_count + 1;
    struct span *groups = matcher->groups + count;
    const bool has_gnulibs = gnulib_find_groups(&matcher->gnulib, search, groups) &&
                             (gnulib_may_take(&matcher->gnulib, search->subject) ||
                              backtracker_allows(matcher->backtracker, search, groups));
    if (has_gnulibs)
        count_use(PATH_GNULIB_GROUPS);
    if (has_gnulibs || backtracker_find_groups(matcher->backtracker, search, groups))
        memcpy(search->groups, groups, count * sizeof *groups);
}

// Makes the plan. False if the text is short and lacks a literal that every match has: a regex that
// only ever meets such texts needs no engine.
static inline bool prepare(struct matcher *matcher, const struct search *search) {
    enum { SHORT_TEXT = 256 };
    if (!matcher->is_planned && rest_of(search).len <= SHORT_TEXT &&
        lacks_required(matcher, rest_of(search)))
        return false;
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
    const enum verdict verdict =
        prepare(matcher, &search) ? ask_engines(matcher, &search, false) : VERDICT_NONE;
    if (verdict == VERDICT_NONE)
        return NULL;
    if (!is_sure(verdict))
        refuse(matcher);
    if (verdict == VERDICT_AMBIGUOUS)
        settle_groups(matcher, &search);
    assert(want == WANT_EXISTS || lies_in_text(&search));
    return matcher->groups;
}

bool search_may_match(struct matcher *matcher, struct subject *subject) {
    struct search search = {subject, .want = WANT_EXISTS, .groups = matcher->groups};
    return prepare(matcher, &search) && ask_engines(matcher, &search, true) != VERDICT_NONE;
}
