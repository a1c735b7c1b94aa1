// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A search goes down this list:
//
//   literal search   strings and single classes
//   backtracking     PCRE2, for as long as dfa would take to look at the text
//   dfa              no, or perhaps
//   backtracking     for a part of the time that regex would take
//   gnulib regex     or, where that cannot be trusted, backtracking with a memo
//
// What only gnulib can read goes to it whatever the trust, and so does what PCRE2 cannot finish.
#include <config.h>

#include "match/search.h"

#include <stdlib.h>

#include "diag.h"
#include "memory-use.h"
#include "speculation.h"
#include "tuning.h"
#include "xalloc.h"

static unsigned traits_of(const struct matcher *matcher, struct subject *subject) {
    return subject_traits(subject, &matcher->cache->sets.alphabet);
}

// Whether dfa's view of this text may differ from the other engines'; see engines/dfa.h.
static bool dfa_has_a_say(const struct matcher *matcher, struct slice text) {
    return matcher->pattern->tree.has_digit_range &&
           (scan_non_ascii(text) < text.len ||
            contractions_have_pair_in(alphabet_contractions(&matcher->cache->sets.alphabet), text));
}

// Either for that reason, or because characters cannot be told apart from the middle.
bool dfa_needs_whole_text(const struct matcher *matcher, struct subject *subject) {
    return (matcher->pattern->tree.has_digit_range || locale.encoding == ENCODING_OTHER) &&
           (locale.encoding == ENCODING_BYTES || traits_of(matcher, subject) != 0);
}

// GNU oddity: for an address with the M flag, dfa's word is also taken for a match.
static bool dfa_decides(const struct matcher *matcher, const struct search *search) {
    return search->from == 0 && search->want == WANT_EXISTS && matcher->pattern->spec.multiline &&
           (matcher->pattern->trusts_gnulib || matcher->pattern->tree.gnulib_only);
}

// gnulib cannot be stopped halfway, and what it allocates grows with the text.
static void check_allowance(struct slice text) {
    enum { LONGEST_ON_WORKER = 16 * 1024 };
    if (text.len > LONGEST_ON_WORKER)
        abandon_if_on_worker();
    abandon_if_cancelled();
    memory_check();
}

static enum verdict ask_dfa(struct matcher *matcher, struct slice text, bool decisive) {
    check_allowance(text);
    return dfa_of(matcher) ? dfa_test(matcher->dfa, text, decisive) : VERDICT_UNSURE;
}

static bool dfa_rejects_rest(struct matcher *matcher, const struct search *search) {
    const struct slice text = search->subject->text;
    size_t start = search->start;
    if (dfa_needs_whole_text(matcher, search->subject)) {
        if (search->from > 0)
            return false;
        start = 0;
    }
    // One character of context keeps \b and its kin right.
    for (size_t back = 0; start > 0 && back < UTF8_LONGEST; back++)
        if (!utf8_is_trail(text.data[--start]) || locale.encoding != ENCODING_UTF8)
            break;
    return ask_dfa(matcher, slice_from(text, start), false) == VERDICT_NONE;
}

// What GNU sed does: dfa has a veto, and regex finds the match.
static bool ask_gnulib(struct matcher *matcher, const struct search *search, bool dfa_has_passed) {
    const struct slice text = search->subject->text;
    // Before there is a plan the texts are short, and the two are known to agree.
    const bool can_skip_dfa =
        dfa_has_passed || (!matcher->planned && matcher->pattern->trusts_gnulib);
    if (search->from == 0 && (!can_skip_dfa || dfa_has_a_say(matcher, text))) {
        const enum verdict verdict = ask_dfa(matcher, text, dfa_decides(matcher, search));
        if (verdict != VERDICT_UNSURE)
            return verdict == VERDICT_FOUND;
    }
    struct buffer message = {0};
    check_allowance(text);
    guard_claim(matcher->pattern->source.hazards);
    if (pattern_is_too_large_for_gnulib(matcher->pattern, &message))
        diag_fatal("%s", buffer_string(&message));
    return gnulib_regex_search(&matcher->regex, search) == VERDICT_FOUND;
}

static enum verdict ask_backtracker(struct matcher *matcher, struct search *search,
                                    enum effort effort) {
    const struct slice text = search->subject->text;
    const enum verdict verdict = backtracker_search(matcher->backtracker, search, effort);
    if (!matcher->pattern->tree.has_digit_range || search->from > 0 || verdict == VERDICT_UNSURE ||
        verdict == VERDICT_EXHAUSTED)
        return verdict;
    if (dfa_decides(matcher, search) && dfa_has_a_say(matcher, text))
        return VERDICT_UNSURE;
    const struct span *match = search->groups;
    return verdict != VERDICT_NONE &&
                   dfa_has_a_say(matcher, slice_range(text, match->start, match->end)) &&
                   ask_dfa(matcher, text, false) == VERDICT_NONE
               ? VERDICT_NONE
               : verdict;
}

// Scripts rely on GNU sed's choice among the ways to set the groups, so regex is asked. Where it
// cannot be trusted, its answer counts only if it is one of those ways.
static void settle_groups(struct matcher *matcher, const struct search *search) {
    const struct pattern *pattern = matcher->pattern;
    if (!pattern->can_ask_for_groups)
        return;
    check_allowance(search->subject->text);
    guard_claim(pattern->source.hazards);
    const size_t size = (pattern->group_count + 1) * sizeof(struct span);
    struct span *groups = xmalloc(size);
    if (gnulib_regex_find_groups(&matcher->regex, search, groups) &&
        memcmp(groups, search->groups, size) != 0 &&
        (pattern->trusts_gnulib || backtracker_allows(matcher->backtracker, search, groups)))
        memcpy(search->groups, groups, size);
    free(groups);
}

static bool can_leave_to_gnulib(const struct matcher *matcher, const struct search *search) {
    const struct pattern *pattern = matcher->pattern;
    return pattern->trusts_gnulib &&
           !(search->want == WANT_GROUPS && pattern->source.hazards.may_loop) &&
           !(pattern->spec.ignore_case &&
             traits_of(matcher, search->subject) & (TEXT_UNEVEN_CASE | TEXT_INVALID));
}

enum verdict ask_quick_engines(struct matcher *matcher, struct search *search) {
    const struct slice text = search->subject->text;
    const struct slice rest = slice_from(text, search->start);
    if (!matcher->planned) {
        // A short search that ends here does not count towards a plan.
        if (rest.len <= SHORT_TEXT && required_of(matcher) &&
            required_find(matcher->required, rest) == rest.len)
            return VERDICT_NONE;
        if (can_leave_to_gnulib(matcher, search))
            plan_if_it_pays(matcher, rest.len);
        else
            plan(matcher);
    }
    enum verdict verdict = VERDICT_UNSURE;
    if (matcher->literal &&
        (locale.encoding != ENCODING_OTHER || !traits_of(matcher, search->subject)))
        verdict = literal_search(matcher->literal, text, search->start, search->groups);
    if (verdict == VERDICT_UNSURE && matcher->backtracker &&
        !(tuning.plain && can_leave_to_gnulib(matcher, search)))
        verdict = ask_backtracker(matcher, search, EFFORT_OF_DFA);
    if (verdict == VERDICT_UNSURE && prefilter_rejects(&matcher->prefilter, rest))
        return VERDICT_NONE;
    if (verdict != VERDICT_EXHAUSTED)
        return verdict;
    const bool rejected =
        prefilter_rejects(&matcher->prefilter, rest) || dfa_rejects_rest(matcher, search);
    budget_note_dfa(backtracker_budget(matcher->backtracker), text.len - search->start, rejected);
    return rejected ? VERDICT_NONE : verdict;
}

bool ask_engines(struct matcher *matcher, struct search *search) {
    enum verdict verdict = ask_quick_engines(matcher, search);
    const bool dfa_has_passed = verdict == VERDICT_EXHAUSTED;
    if (verdict == VERDICT_EXHAUSTED)
        verdict = ask_backtracker(matcher, search, EFFORT_OF_REGEX);
    if (verdict == VERDICT_EXHAUSTED && !can_leave_to_gnulib(matcher, search))
        verdict = ask_backtracker(matcher, search, EFFORT_ANY);
    if (verdict == VERDICT_AMBIGUOUS)
        settle_groups(matcher, search);
    if (verdict != VERDICT_UNSURE && verdict != VERDICT_EXHAUSTED)
        return verdict != VERDICT_NONE;

    const bool found = ask_gnulib(matcher, search, dfa_has_passed);
    if (verdict == VERDICT_EXHAUSTED) {
        const size_t end =
            found && search->want != WANT_EXISTS ? search->groups->end : search->subject->text.len;
        budget_note_regex(backtracker_budget(matcher->backtracker), end - search->from);
    }
    return found;
}
