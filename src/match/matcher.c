// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/matcher.h"

#include <stdlib.h>

#include "match/search.h"
#include "tuning.h"
#include "xalloc.h"

enum { RESUME_PAYS_FROM = 256 }; // bytes in the subject

struct matcher *matcher_new(const struct pattern *pattern, struct match_cache *cache) {
    struct matcher *matcher = xzalloc(sizeof *matcher);
    matcher->pattern = pattern;
    matcher->cache = cache;
    matcher->groups = xcalloc(pattern->group_count + 1, sizeof *matcher->groups);
    matcher->regex =
        (struct gnulib_regex){&pattern->source, .well_behaved = pattern->trusts_gnulib};
    if (pattern->past_start)
        matcher->past_start = matcher_new(pattern->past_start, cache);
    if (pattern->any_match)
        matcher->any_match = matcher_new(pattern->any_match, cache);
    if (pattern->perl) {
        struct regex_error error = {0};
        matcher->perl = perl_new(&pattern->spec, &cache->pcre, &cache->sets.alphabet, &error);
        if (!matcher->perl)
            xalloc_die(); // it compiled before
        matcher->planned = true;
    }
    return matcher;
}

void matcher_free(struct matcher *matcher) {
    if (!matcher)
        return;
    matcher_free(matcher->past_start);
    matcher_free(matcher->any_match);
    perl_free(matcher->perl);
    backtracker_free(matcher->backtracker);
    dfa_free(matcher->dfa);
    gnulib_regex_free(&matcher->regex);
    pool_free(&matcher->pool);
    free(matcher->groups);
    free(matcher);
}

struct matcher *matcher_for(struct matcher *matcher, enum want want) {
    return want == WANT_EXISTS && matcher->any_match ? matcher->any_match : matcher;
}

static bool can_resume(struct matcher *matcher, struct subject *subject) {
    if (!matcher->looked_for_reach && (matcher->literal || matcher->backtracker) && !tuning.plain)
        matcher->reach = resume_reach(analysis_of(matcher), &matcher->pool);
    matcher->looked_for_reach = true;
    return matcher->reach && !dfa_needs_whole_text(matcher, subject) &&
           !(locale.collates &&
             subject_traits(subject, &matcher->cache->sets.alphabet) & TEXT_CONTRACTED);
}

static bool ask_and_remember(struct matcher *matcher, struct search *search) {
    struct subject *subject = search->subject;
    search->from = search->start = resume_offset(subject, matcher, matcher->reach);
    if (search->start > 0)
        count_use(PATH_RESUME);
    const bool found = ask_engines(matcher, search);
    const size_t end = search->want == WANT_EXISTS ? search->from : search->groups->start;
    resume_remember(subject, matcher, found ? end : subject->text.len);
    return found;
}

static inline enum verdict search_routinely(struct matcher *matcher, struct search *search) {
    if (!matcher->routine || (matcher->pattern->tree.has_digit_range && search->from == 0 &&
                              subject_traits(search->subject, &matcher->cache->sets.alphabet) != 0))
        return VERDICT_UNSURE;
    return backtracker_search_routinely(matcher->routine, search);
}

static bool search_in_full(struct matcher *matcher, struct search *search) {
    struct subject *subject = search->subject;
    if (matcher->perl)
        return perl_search(matcher->perl, search) == VERDICT_FOUND;
    if (matcher->pattern->spec.contiguous) {
        search->want = WANT_GROUPS;
        return ask_engines(matcher, search) && matcher->groups->start == search->from;
    }
    if (search->start == 0 && matcher->planned &&
        (subject->text.len >= RESUME_PAYS_FROM || tuning.eager) && can_resume(matcher, subject))
        return ask_and_remember(matcher, search);
    return ask_engines(matcher, search);
}

const struct span *matcher_search(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want) {
    matcher = matcher_for(matcher, want);
    if (from > 0 && matcher->past_start)
        matcher = matcher->past_start;
    // The commonest searches are so quick that the way to them is kept short.
    if (matcher->shortest_way && (from > 0 || subject->text.len < RESUME_PAYS_FROM)) {
        const enum verdict verdict =
            literal_search(matcher->shortest_way, subject->text, from, matcher->groups);
        if (verdict != VERDICT_UNSURE)
            return verdict == VERDICT_FOUND ? matcher->groups : NULL;
    }
    struct search search = {subject, from, from, want, matcher->groups};
    const bool may_resume = from == 0 && subject->text.len >= (size_t)2 * RESUME_PAYS_FROM;
    const enum verdict verdict = may_resume ? VERDICT_UNSURE : search_routinely(matcher, &search);
    return verdict == VERDICT_FOUND ||
                   (verdict == VERDICT_UNSURE && search_in_full(matcher, &search))
               ? matcher->groups
               : NULL;
}

bool matcher_may_match(struct matcher *matcher, struct subject *subject) {
    matcher = matcher_for(matcher, WANT_EXISTS);
    if (matcher->perl)
        return subject->text.len == 0 ||
               matcher_first_candidate(matcher, subject->text) < subject->text.len;
    struct search search = {subject, 0, 0, WANT_EXISTS, matcher->groups};
    enum verdict verdict = search_routinely(matcher, &search);
    if (verdict == VERDICT_UNSURE)
        verdict = ask_quick_engines(matcher, &search);
    if (verdict == VERDICT_UNSURE && dfa_of(matcher))
        return dfa_test(matcher->dfa, subject->text, false) != VERDICT_NONE;
    return verdict != VERDICT_NONE;
}

const struct finder *matcher_required(struct matcher *matcher) {
    const struct required *required =
        matcher->perl ? perl_required_literal(matcher->perl) : required_of(matcher);
    return required && !required->other_cases ? &required->finder : NULL;
}

size_t matcher_first_candidate(struct matcher *matcher, struct slice lines) {
    if (matcher->perl)
        return perl_required_literal(matcher->perl)
                   ? required_find(perl_required_literal(matcher->perl), lines)
                   : 0;
    plan_if_it_pays(matcher, lines.len);
    return prefilter_find(&matcher->prefilter, lines);
}

const struct literal_search *matcher_literal_search(const struct matcher *matcher) {
    return matcher->shortest_way;
}

void matcher_describe(struct matcher *matcher, struct buffer *out) {
    matcher = matcher_for(matcher, WANT_EXISTS);
    if (!matcher->planned)
        plan(matcher);
    plan_describe(matcher, out);
}
