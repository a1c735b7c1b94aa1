// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The planner sets up the engines that suit a pattern. That costs more than a few short searches,
// so those go straight to gnulib, if it can be trusted with the pattern.
#include <config.h>

#include "match/plan.h"

#include "diag.h"
#include "match/engines/pcre-leaves.h"
#include "memory-use.h"
#include "minmax.h"
#include "tuning.h"

enum {
    PLAN_PAYS_AFTER = 2048, // bytes searched with any pattern, counting each search as a few more
    SEARCH_COST = 32,
    MOST_COPIES_UNPLANNED = 64, // of atoms, by counted repeats; with more, gnulib is slow to start
};

static bool is_plain_string(const struct tree *tree) {
    if (tree->gnulib_only || tree->spec->ignore_case)
        return false;
    for (const struct node *piece = tree->root->child; piece; piece = piece->next)
        if (piece->kind != NODE_CHAR && !node_is_anchor(piece, ANCHOR_TEXT_START) &&
            !node_is_anchor(piece, ANCHOR_TEXT_END))
            return false;
    return true;
}

const struct required *required_of(struct matcher *matcher) {
    if (!matcher->looked_for_required && analysis_of(matcher).tree->root && !tuning.plain)
        matcher->required = required_new(analysis_of(matcher).tree, &matcher->pool);
    matcher->looked_for_required = true;
    return matcher->required;
}

const struct chain *chain_of(struct matcher *matcher, char delimiter) {
    if (matcher->looked_for_chain || matcher->strategy == STRATEGY_UNPLANNED)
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
    if (!matcher->literal)
        matcher->greedy = greedy_new(analysis, &matcher->prefilter, pool);
    if (analysis.tree->ends_before_newline) {
        matcher->prefilter_before_newline =
            pool_alloc(pool, sizeof *matcher->prefilter_before_newline);
        *matcher->prefilter_before_newline = prefilter_for_final_newline(matcher->prefilter);
    }
}

static enum strategy choose_strategy(struct matcher *matcher) {
    const struct analysis analysis = analysis_of(matcher);
    if (!can_analyse(analysis.tree)) {
        if (matcher->perl && !tuning.plain)
            matcher->prefilter = perl_study_prefilter(matcher->perl);
        return matcher->perl ? STRATEGY_PERL : STRATEGY_GNULIB;
    }
    const struct word_list *words = word_list_new(analysis, &matcher->pool);
    if (!tuning.plain)
        make_own_engines(matcher, words);
    if (matcher->perl)
        perl_use_tree(matcher->perl, analysis.tree);
    // The search for a string is sure of every text that it is given.
    const struct literal_search *literal = matcher->literal;
    if (!matcher->perl && (!literal || literal->class || literal->words || matcher->irregular))
        matcher->backtracker =
            backtracker_new(analysis, &matcher->prefilter, words, &matcher->cache->pcre);
    const bool sees_wide = text_needs_of(analysis).width;
    matcher->sees_wide_characters = !matcher->perl && sees_wide;
    matcher->traits_barring_greedy =
        matcher->irregular | (sees_wide ? TEXT_WIDE | TEXT_INVALID : 0);
    matcher->attempts_overlap = attempts_overlap(analysis);
    return literal ? STRATEGY_LITERAL : matcher->perl ? STRATEGY_PERL : STRATEGY_BACKTRACK;
}

void plan(struct matcher *matcher) {
    memory_check(); // a worker may have no room for more engines
    matcher->strategy = choose_strategy(matcher);
}

void plan_if_it_pays(struct matcher *matcher, size_t len) {
    const struct pattern *pattern = matcher->pattern;
    size_t *work = &matcher->cache->work;
    if (matcher->strategy != STRATEGY_UNPLANNED)
        return;
    *work = MIN(*work + len + SEARCH_COST, PLAN_PAYS_AFTER);
    if (*work == PLAN_PAYS_AFTER || matcher->perl || len > LONGEST_UNPLANNED ||
        pattern->spec.pattern.len > LONGEST_UNPLANNED || tuning.eager || tuning.plain ||
        !pattern->gnulib.is_trusted || !pattern->gnulib.may_set_groups ||
        pattern->tree.expansion > MOST_COPIES_UNPLANNED || is_plain_string(&pattern->tree))
        plan(matcher);
}

static const char *name_of_engine(const struct matcher *matcher) {
    if (matcher->literal && matcher->literal->words)
        return _("word list search");
    if (matcher->literal)
        return matcher->literal->class ? _("character class search") : _("literal search");
    if (matcher->greedy)
        return _("greedy search (PCRE2 for long or multibyte text)");
    if (matcher->perl)
        return _("PCRE2");
    if (!matcher->backtracker)
        return _("dfa, then gnulib regex");
    if (backtracker_proof(matcher->backtracker)->first_is_longest ||
        !matcher->pattern->spec.substitutes)
        return _("PCRE2 JIT");
    return _("PCRE2 JIT, keeping the longest match");
}

void plan_describe(struct matcher *matcher, struct buffer *out) {
    const char delimiter = matcher->pattern->spec.nul_lines ? '\0' : '\n';
    if (!prefers_literal(matcher) && chain_of(matcher, delimiter))
        buffer_printf(out, _("chain of character classes, or for a short text %s"),
                      name_of_engine(matcher));
    else if ((matcher->prefilter.literals || matcher->prefilter.words) && !matcher->literal)
        buffer_printf(out, _("search for a required literal, then %s"), name_of_engine(matcher));
    else
        buffer_append_string(out, name_of_engine(matcher));
}
