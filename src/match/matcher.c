// Compiling a regex, and the planner, which sets up the engines that suit it. That costs more
// than a few short searches, so those go straight to gnulib regex.
#include <config.h>

#include "match/plan.h"

#include <stdlib.h>

#include "tuning.h"
#include "xalloc.h"

enum {
    PLAN_PAYS_AFTER = 2048, // bytes searched, counting each search as a few more
    SEARCH_COST = 32,
    LONG_PATTERN = 2000,
};

static bool is_plain_string(const struct tree *tree) {
    if (tree->quirky || tree->spec->ignore_case)
        return false;
    for (const struct node *piece = tree->root->child; piece; piece = piece->next)
        if (piece->kind != NODE_CHAR && !node_is_anchor(piece, ANCHOR_TEXT_START) &&
            !node_is_anchor(piece, ANCHOR_TEXT_END))
            return false;
    return true;
}

const struct required *required_of(struct matcher *matcher) {
    if (!matcher->looked_for_required && matcher->tree.root && !tuning.plain)
        matcher->required = required_new(&matcher->tree, &matcher->pool);
    matcher->looked_for_required = true;
    return matcher->required;
}

const struct finder *matcher_required(struct matcher *matcher) {
    const struct required *required = required_of(matcher);
    return required && !required->exotic ? &required->finder : NULL;
}

static void plan(struct matcher *matcher) {
    matcher->planned = true;
    if (!matcher->tree.root || tuning.plain)
        return;
    matcher->direct = direct_new(&matcher->tree, &matcher->pool);
    if (matcher->direct && !matcher->direct->run && locale.encoding != ENCODING_OTHER)
        return;
    required_of(matcher);
    matcher->backtracker = backtracker_new(&matcher->tree);
}

void plan_if_it_pays(struct matcher *matcher, size_t len) {
    if (matcher->planned)
        return;
    bool is_free = matcher->work == 0 && is_plain_string(&matcher->tree);
    matcher->work += len + SEARCH_COST;
    if (is_free || matcher->work >= PLAN_PAYS_AFTER || tuning.eager ||
        tree_is_heavy(&matcher->tree))
        plan(matcher);
}

static bool within_limits(const struct tree *tree, struct buffer *message) {
    if (tree->status == TREE_TOO_DEEP)
        buffer_printf(message, _("regular expression is nested more than %d deep"), MOST_NESTING);
    else if (tree->status == TREE_TOO_LARGE)
        buffer_printf(message,
                      _("regular expression is too large: its repeats add more than %d items"),
                      MOST_EXPANSION);
    else if (too_heavy_for_reference(tree) && tree->quirky)
        buffer_printf(message, _(TOO_HEAVY), MOST_OPTIONAL_COPIES);
    return message->len == 0;
}

static bool compile_posix(struct matcher *matcher, struct regex_error *error) {
    const struct regex_spec *spec = &matcher->spec;
    const struct tree *tree = &matcher->tree;
    matcher->tree = tree_parse(spec, &matcher->pool);
    if (!within_limits(tree, &error->message))
        return false;
    matcher->group_count = tree->group_count;
    matcher->reference = (struct reference){
        .spec = spec,
        .stacked_star = tree->root && tree->stacked_star,
        .hazards.may_overflow = !tree->root || tree->backref_count > 0 || tree_is_heavy(tree) ||
                                spec->pattern.len > LONG_PATTERN,
        .hazards.may_loop = tree->has_empty_loop || tree->has_looped_anchor,
    };
    if (!tree->quirky && !tuning.plain)
        return true;

    const char *reason =
        reference_compile(&matcher->reference, spec->substitutes ? WANT_GROUPS : WANT_EXISTS);
    if (!reason) {
        matcher->group_count = reference_group_count(&matcher->reference);
        matcher->sieve = sieve_can_take(tree) ? sieve_compile(&matcher->reference, &reason) : NULL;
        error->from_sieve = true;
    }
    if (reason)
        buffer_append_string(&error->message, reason);
    return !reason;
}

static bool compile_perl(struct matcher *matcher, struct regex_error *error) {
    matcher->planned = true;
    matcher->perl = perl_compile(&matcher->spec, error);
    if (matcher->perl)
        matcher->group_count = perl_group_count(matcher->perl);
    return matcher->perl != NULL;
}

struct matcher *matcher_compile(const struct regex_spec *spec, struct regex_error *error) {
    struct matcher *matcher = xzalloc(sizeof *matcher);
    matcher->spec = *spec;
    *error = (struct regex_error){.offset = UNSET};
    if (!(spec->dialect == DIALECT_PERL ? compile_perl : compile_posix)(matcher, error)) {
        matcher_free(matcher);
        return NULL;
    }
    matcher->groups = pool_alloc(&matcher->pool, (matcher->group_count + 1) * sizeof(struct span));
    return matcher;
}

void matcher_free(struct matcher *matcher) {
    if (!matcher)
        return;
    perl_free(matcher->perl);
    backtracker_free(matcher->backtracker);
    sieve_free(matcher->sieve);
    reference_free(&matcher->reference);
    pool_free(&matcher->pool);
    free(matcher);
}

const struct direct *matcher_direct(const struct matcher *matcher) {
    return matcher->spec.contiguous ? NULL : matcher->direct;
}

const struct regex_spec *matcher_spec(const struct matcher *matcher) {
    return &matcher->spec;
}

size_t matcher_group_count(const struct matcher *matcher) {
    return matcher->group_count;
}

size_t matcher_group_number(const struct matcher *matcher, const char *name) {
    return matcher->perl ? perl_group_number(matcher->perl, name) : UNSET;
}

const struct tree *matcher_tree(const struct matcher *matcher) {
    return matcher->tree.root ? &matcher->tree : NULL;
}

static const char *name_of_engine(const struct matcher *matcher) {
    if (matcher->perl)
        return _("PCRE2");
    if (matcher->direct)
        return matcher->direct->run ? _("character class search") : _("literal search");
    enum fidelity fidelity =
        matcher->backtracker ? backtracker_proof(matcher->backtracker).fidelity : FIDELITY_NONE;
    if (fidelity == FIDELITY_NONE)
        return _("dfa, then gnulib regex");
    if (fidelity == FIDELITY_FIRST || !matcher->spec.substitutes)
        return _("PCRE2 JIT");
    return fidelity == FIDELITY_START ? _("PCRE2 JIT to find the start, then gnulib regex")
                                      : _("PCRE2 JIT, keeping the longest match");
}

void matcher_describe(struct matcher *matcher, struct buffer *out) {
    if (!matcher->planned)
        plan(matcher);
    if (matcher->required && !matcher->direct)
        buffer_printf(out, _("search for a required literal, then %s"), name_of_engine(matcher));
    else
        buffer_append_string(out, name_of_engine(matcher));
}
