// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A map of this folder:
//
//   pattern.c   parses a regex and finds it valid; the result never changes
//   matcher.c   the interface for one search; matches.c is the one for many
//   plan.c      sets up the engines that suit a pattern
//   search.c    asks them in turn, until one is sure
//   groups.c    sets the groups where a match allows several choices
//   blocks.c    decides which blocks of lines a chain gets
//   resume.c    goes on where the last search of a growing text left off
//   engines/    each finds matches for some patterns and texts
//   syntax/     the syntax tree, and what can be concluded from it
//   text/       the subject, and what makes a text harder than plain bytes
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
    matcher->groups = xcalloc(pattern->group_count + 1, 2 * sizeof *matcher->groups);
    matcher->gnulib = (struct gnulib){&pattern->gnulib, .alphabet = &cache->sets.alphabet};
    matcher->irregular =
        pattern->tree.collation | (locale.encoding == ENCODING_OTHER ? TEXT_FOREIGN : 0);
    if (matcher->irregular & TEXT_ODD_DIGIT)
        alphabet_watch_digits(&cache->sets.alphabet);
    if (pattern->past_start)
        matcher->past_start = matcher_new(pattern->past_start, cache);
    if (pattern->perl) {
        struct regex_error error = {0};
        matcher->perl = perl_new(&pattern->spec, &cache->pcre, &cache->sets.alphabet, &error);
        if (!matcher->perl)
            xalloc_die(); // it compiled before
    }
    return matcher;
}

void matcher_free(struct matcher *matcher) {
    if (!matcher)
        return;
    matcher_free(matcher->past_start);
    perl_free(matcher->perl);
    dfa_free(matcher->superset);
    chain_release(matcher->chain);
    backtracker_free(matcher->backtracker);
    gnulib_release(&matcher->gnulib);
    pool_free(&matcher->pool);
    free(matcher->groups);
    free(matcher);
}

// In an irregular text, whether a match counts may depend on what comes long before it.
static bool can_resume(struct matcher *matcher, struct subject *subject) {
    const struct tree *tree = pattern_tree(matcher->pattern);
    if (!matcher->looked_for_reach && can_analyse(tree) && !tree->is_approximate &&
        !tree->ends_before_newline && !tuning.plain)
        matcher->reach = resume_reach(analysis_of(matcher), &matcher->pool);
    matcher->looked_for_reach = true;
    return matcher->reach && !defeats_backtracking(matcher, subject);
}

static bool search_and_remember(struct matcher *matcher, struct search *search) {
    struct subject *subject = search->subject;
    search->from = search->start = resume_offset(subject, matcher, matcher->reach);
    if (search->start > 0)
        count_use(PATH_RESUME);
    const bool found = search_in_full(matcher, search);
    const size_t end = search->want == WANT_EXISTS ? search->from : search->groups->start;
    resume_remember(subject, matcher, found ? end : subject->text.len);
    return found;
}

const struct span *matcher_search(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want) {
    if (from > 0 && matcher->past_start)
        matcher = matcher->past_start;
    struct search search = {subject, from, from, want, .groups = matcher->groups};
    bool found;
    if (matcher->pattern->spec.contiguous) {
        search.want = WANT_GROUPS;
        found = search_in_full(matcher, &search) && matcher->groups->start == from;
    } else if (from == 0 && (subject->text.len >= RESUME_PAYS_FROM || tuning.eager) &&
               matcher->strategy != STRATEGY_UNPLANNED && can_resume(matcher, subject)) {
        found = search_and_remember(matcher, &search);
    } else {
        found = search_in_full(matcher, &search);
    }
    return found ? matcher->groups : NULL;
}

bool matcher_may_match(struct matcher *matcher, struct subject *subject) {
    return search_may_match(
        matcher, &(struct search){subject, 0, 0, WANT_EXISTS, .groups = matcher->groups});
}

const struct finder *matcher_required(struct matcher *matcher) {
    const struct required *required = required_of(matcher);
    return required && !required->other_cases ? &required->finder : NULL;
}

size_t matcher_first_candidate(struct matcher *matcher, struct slice lines) {
    plan_if_it_pays(matcher, lines.len);
    return prefilter_find(&matcher->prefilter, lines);
}

void matcher_describe(struct matcher *matcher, struct buffer *out) {
    if (matcher->strategy == STRATEGY_UNPLANNED)
        plan(matcher);
    plan_describe(matcher, matcher->pattern->spec.nul_lines ? '\0' : '\n', out);
}
