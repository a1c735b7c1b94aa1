// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The planner sets up the engines that suit a pattern. That costs more than a few short searches,
// so those go straight to gnulib, if it can be trusted with the pattern.
#include <config.h>

#include "match/plan.h"

#include "diag.h"
#include "memory-use.h"
#include "minmax.h"
#include "tuning.h"

enum {
    PLAN_PAYS_AFTER = 2048, // bytes searched with any pattern, counting each search as a few more
    SEARCH_COST = 32,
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
    if (!matcher->looked_for_required && matcher->pattern->tree.root && !tuning.plain)
        matcher->required = required_new(&matcher->pattern->tree, &matcher->pool);
    matcher->looked_for_required = true;
    return matcher->required;
}

struct dfa *dfa_of(struct matcher *matcher) {
    const char *reason = NULL;
    // In these encodings dfa misses an empty match after a wide character.
    const struct node *root = matcher->pattern->whole_tree->root;
    if (!matcher->looked_for_dfa && !(locale.encoding == ENCODING_OTHER && root && root->nullable))
        matcher->dfa =
            dfa_compile(&matcher->pattern->source, matcher->pattern->whole_tree, &reason);
    matcher->looked_for_dfa = true;
    if (reason)
        diag_fatal("%s", reason);
    return matcher->dfa;
}

static void plan_literal_search(struct matcher *matcher) {
    matcher->literal = literal_new(analysis_of(matcher), &matcher->pool);
    if (!matcher->pattern->spec.contiguous && locale.encoding != ENCODING_OTHER)
        matcher->shortest_way = matcher->literal;
}

void plan(struct matcher *matcher) {
    const struct pattern *pattern = matcher->pattern;
    const struct analysis analysis = analysis_of(matcher);
    memory_check(); // a worker may have no room for more engines
    matcher->planned = true;
    if (!can_analyse(&pattern->tree))
        return;
    if (!tuning.plain) {
        plan_literal_search(matcher);
        matcher->prefilter = prefilter_new(analysis, required_of(matcher), &matcher->pool);
    }
    if (!matcher->shortest_way || matcher->literal->class)
        matcher->backtracker = backtracker_new(analysis, &matcher->prefilter, &matcher->cache->pcre,
                                               pattern->trusts_gnulib);
    // In a single-byte locale, no trait says whether dfa has a say.
    if (!tuning.plain && !pattern->spec.contiguous &&
        !(pattern->tree.has_digit_range && locale.encoding == ENCODING_BYTES))
        matcher->routine = matcher->backtracker;
}

void plan_if_it_pays(struct matcher *matcher, size_t len) {
    const struct pattern *pattern = matcher->pattern;
    size_t *work = &matcher->cache->work;
    if (matcher->planned || tuning.plain)
        return;
    *work = MIN(*work + len + SEARCH_COST, PLAN_PAYS_AFTER);
    if (*work == PLAN_PAYS_AFTER || len > SHORT_TEXT || tuning.eager ||
        tree_is_heavy(&pattern->tree) || is_plain_string(&pattern->tree))
        plan(matcher);
}

static const char *name_of_engine(const struct matcher *matcher) {
    if (matcher->perl)
        return _("PCRE2");
    if (matcher->literal)
        return matcher->literal->class ? _("character class search") : _("literal search");
    if (!matcher->backtracker)
        return _("dfa, then gnulib regex");
    if (backtracker_proof(matcher->backtracker)->first_is_longest ||
        !matcher->pattern->spec.substitutes)
        return _("PCRE2 JIT");
    return _("PCRE2 JIT, keeping the longest match");
}

void plan_describe(const struct matcher *matcher, struct buffer *out) {
    if (matcher->prefilter.literals && !matcher->literal)
        buffer_printf(out, _("search for a required literal, then %s"), name_of_engine(matcher));
    else
        buffer_append_string(out, name_of_engine(matcher));
}
