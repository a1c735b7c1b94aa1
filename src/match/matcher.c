// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A map of this folder:
//
//   pattern.c   parses a regex and finds it valid; the result never changes
//   matcher.c   the interface for one search; matches.c is the one for many
//   plan.c      sets up the engines that suit a pattern
//   search.c    asks them in turn, until one is sure
//   resume.c    goes on where the last search of a growing text left off
//   engines/    each finds matches for some patterns and texts; the header of each says which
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
    matcher->irregular = collation_traits(analysis_of(matcher)) |
                         (locale.encoding == ENCODING_OTHER ? TEXT_FOREIGN : 0);
    const bool minds_case =
        pattern->spec.ignore_case && !pattern->perl && locale.encoding == ENCODING_UTF8;
    alphabet_watch(&cache->sets.alphabet, matcher->irregular | (minds_case ? TEXT_UNEVEN_CASE : 0));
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
    perl_free(matcher->perl);
    dfa_free(matcher->superset);
    chain_release(matcher->chain);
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
    return matcher->reach && !is_for_gnulib(matcher, subject);
}

// Kept out of matcher_search, which then needs no stack frame.
__attribute__((noinline)) static const struct span *
search_long_text(struct matcher *matcher, struct subject *subject, enum want want) {
    if (!matcher->is_planned || !can_resume(matcher, subject))
        return search_in_full(matcher, subject, 0, want);
    const size_t from = resume_offset(subject, matcher, matcher->reach);
    if (from > 0)
        count_use(PATH_RESUME);
    const struct span *match = search_in_full(matcher, subject, from, want);
    resume_remember(subject, matcher,
                    !match                ? subject->text.len
                    : want == WANT_EXISTS ? from
                                          : match->start);
    return match;
}

__attribute__((noinline)) static const struct span *search_at(struct matcher *matcher,
                                                              struct subject *subject, size_t at) {
    const struct span *match = search_in_full(matcher, subject, at, WANT_GROUPS);
    return match && match->start == at ? match : NULL;
}

const struct span *matcher_search(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want) {
    if (matcher->pattern->spec.contiguous)
        return search_at(matcher, subject, from);
    if (from == 0 && (subject->text.len >= RESUME_PAYS_FROM || tuning.eager))
        return search_long_text(matcher, subject, want);
    return search_in_full(matcher, subject, from, want);
}

const struct finder *matcher_required(struct matcher *matcher, const struct finder **other_cases) {
    const struct required *required = required_of(matcher);
    if (required && other_cases)
        *other_cases = required->other_cases;
    return required && (other_cases || !required->other_cases) ? &required->finder : NULL;
}

size_t matcher_first_candidate(struct matcher *matcher, struct slice lines) {
    plan(matcher);
    return prefilter_find(&matcher->prefilter, lines);
}

void matcher_describe(struct matcher *matcher, struct buffer *out) {
    plan(matcher);
    plan_describe(matcher, out);
}
