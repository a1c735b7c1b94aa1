// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The planner sets up the engines that suit a pattern.
#include <config.h>

#include "match/plan.h"

#include "diag.h"
#include "match/syntax/perl-tree.h"
#include "memory-use.h"
#include "tuning.h"

const struct required *required_of(struct matcher *matcher) {
    if (matcher->looked_for_required || tuning.plain)
        return matcher->required;
    struct tree tree = *pattern_tree(matcher->pattern);
    if (matcher->perl && !tree.root)
        tree = perl_tree_outline(&matcher->pattern->spec, &matcher->pool);
    matcher->required = required_new(&tree, &matcher->pool);
    matcher->looked_for_required = true;
    return matcher->required;
}

const struct chain *chain_of(struct matcher *matcher, char delimiter) {
    if (matcher->looked_for_chain || !matcher->is_planned)
        return matcher->chain;
    if (!tuning.plain && !matcher->pattern->spec.contiguous)
        matcher->chain = chain_new(analysis_of(matcher), delimiter, &matcher->pool);
    matcher->looked_for_chain = true;
    return matcher->chain;
}

static void make_own_engines(struct matcher *matcher, const struct word_list *words) {
    const struct analysis analysis = analysis_of(matcher);
    struct pool *pool = &matcher->pool;
    if (!analysis.tree->is_approximate)
        matcher->literal = literal_new(analysis, words, pool);
    matcher->prefilter = prefilter_new(analysis, required_of(matcher), words, pool);
    if (analysis.tree->ends_before_newline) {
        matcher->prefilter_before_newline =
            pool_alloc(pool, sizeof *matcher->prefilter_before_newline);
        *matcher->prefilter_before_newline = prefilter_for_final_newline(matcher->prefilter);
    }
}

static void choose_engines(struct matcher *matcher) {
    const struct analysis analysis = analysis_of(matcher);
    if (!can_analyse(analysis.tree)) {
        if (matcher->perl && !tuning.plain)
            matcher->prefilter = perl_study_prefilter(matcher->perl);
        return;
    }
    const struct word_list *words = word_list_new(analysis, &matcher->pool);
    if (!tuning.plain)
        make_own_engines(matcher, words);
    if (!matcher->perl || is_plain_row(analysis.tree))
        matcher->backtracker = backtracker_new(analysis, &matcher->prefilter, words,
                                               matcher->irregular & TEXT_COLLATED,
                                               &matcher->cache->backtrack, &matcher->pool);
    const struct regex_spec *spec = analysis.tree->spec;
    matcher->asks_dfa_first = !matcher->perl && !words && !matcher->required && spec->ignore_case &&
                              scan_non_ascii(spec->pattern) < spec->pattern.len;
    matcher->sees_wide_characters = !matcher->perl && sees_wide_characters(analysis);
}

void plan_slowly(struct matcher *matcher) {
    memory_check(); // a worker may have no room for more engines
    choose_engines(matcher);
    matcher->is_planned = true;
}

static const char *name_of_engine(const struct matcher *matcher) {
    if (matcher->literal && matcher->literal->words)
        return _("word list search");
    if (matcher->literal)
        return matcher->literal->last_run ? _("character class search") : _("literal search");
    if (matcher->backtracker)
        return _("backtracker");
    return matcher->perl ? _("PCRE2") : _("dfa, then gnulib regex");
}

void plan_describe(struct matcher *matcher, struct buffer *out) {
    const char delimiter = matcher->pattern->spec.nul_lines ? '\0' : '\n';
    if (!matcher->literal && chain_of(matcher, delimiter))
        buffer_printf(out, _("chain of character classes, or for a short text %s"),
                      name_of_engine(matcher));
    else if ((matcher->prefilter.literals || matcher->prefilter.words) && !matcher->literal)
        buffer_printf(out, _("search for a required literal, then %s"), name_of_engine(matcher));
    else
        buffer_append_string(out, name_of_engine(matcher));
}
