// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/pattern.h"

#include <stdlib.h>

#include "diag.h"
#include "match/engines/perl.h"
#include "match/syntax/perl-tree.h"
#include "tuning.h"
#include "xalloc.h"

bool pattern_is_too_large_for_gnulib(const struct pattern *pattern, struct buffer *message) {
    if (pattern->tree.optional_copies <= MOST_OPTIONAL_COPIES)
        return false;
    buffer_printf(message, _("regular expression is too large: more than %d optional repeats"),
                  MOST_OPTIONAL_COPIES);
    return true;
}

static bool within_limits(const struct pattern *pattern, struct buffer *message) {
    const struct tree *tree = &pattern->tree;
    if (tree->status == TREE_TOO_DEEP)
        buffer_printf(message, _("regular expression is nested more than %d deep"), MOST_NESTING);
    else if (tree->status == TREE_TOO_LARGE)
        buffer_printf(message,
                      _("regular expression is too large: its repeats add more than %d items"),
                      MOST_EXPANSION);
    else if (tree->gnulib_only)
        pattern_is_too_large_for_gnulib(pattern, message);
    return message->len == 0;
}

static bool gnulib_accepts(struct pattern *pattern, struct regex_error *error) {
    const char *reason;
    regex_t *compiled = gnulib_compile(&pattern->gnulib.source, WANT_EXISTS, &reason);
    if (compiled) {
        pattern->group_count = compiled->re_nsub;
        gnulib_free(compiled);
        dfa_free(dfa_compile(&pattern->gnulib.source, &pattern->tree, &reason));
        error->from_dfa = true;
    }
    // gnulib has looked it up before our catalogue was bound, or in a text domain of its own.
    if (reason)
        buffer_append_string(&error->message, _(reason));
    return !reason;
}

static bool compile_perl(struct pattern *pattern, struct match_cache *cache,
                         struct regex_error *error) {
    pattern->perl = perl_new(&pattern->spec, &cache->pcre, &cache->sets.alphabet, error);
    if (!pattern->perl)
        return false;
    pattern->group_count = perl_group_count(pattern->perl);
    const struct tree tree = perl_tree_parse(&pattern->spec, &pattern->pool);
    if (tree.group_count == pattern->group_count && !tuning.plain)
        pattern->perl_tree = tree;
    return true;
}

static bool compile_posix(struct pattern *pattern, struct match_cache *cache,
                          struct regex_error *error) {
    const struct regex_spec *spec = &pattern->spec;
    const struct tree *tree = &pattern->tree;
    pattern->tree = tree_parse(spec, &cache->sets, &pattern->pool);
    if (!within_limits(pattern, &error->message))
        return false;
    pattern->group_count = tree->group_count;
    if (tree->root && tree->has_minimal_repeat)
        return true;
    pattern->gnulib = gnulib_pattern_new(tree);
    // What our parser is sure of is valid, and compiling it can wait until it is needed.
    return (!tree->gnulib_only && !(tuning.plain && pattern->gnulib.is_trusted)) ||
           gnulib_accepts(pattern, error);
}

struct pattern *pattern_compile(const struct regex_spec *spec, struct match_cache *cache,
                                struct regex_error *error) {
    struct pattern *pattern = xzalloc(sizeof *pattern);
    pattern->spec = *spec;
    *error = (struct regex_error){.offset = UNSET};
    if ((spec->dialect == DIALECT_PERL ? compile_perl : compile_posix)(pattern, cache, error))
        return pattern;
    pattern_free(pattern);
    return NULL;
}

size_t pattern_group_number(const struct pattern *pattern, const char *name) {
    return pattern->perl ? perl_group_number(pattern->perl, name) : UNSET;
}

bool pattern_group_is_whole_match(const struct pattern *pattern) {
    const struct tree *tree = pattern_tree(pattern);
    if (!tree->root || tree->root->kind != NODE_SEQUENCE || pattern->group_count != 1 ||
        tree->backref_count > 0 || tree->is_approximate)
        return false;
    for (const struct node *node = tree->root->child; node; node = node->next)
        if (node->kind == NODE_GROUP ? node->number == 0 : node->kind != NODE_ANCHOR)
            return false;
    return true;
}

bool pattern_is_newline(const struct pattern *pattern) {
    const struct node *root = pattern_tree(pattern)->root;
    const struct node *only = root && root->kind == NODE_SEQUENCE ? root->child : NULL;
    return only && !only->next && only->kind == NODE_CHAR && !pattern->spec.contiguous &&
           slice_equal(only->text, slice_of("\n"));
}

void pattern_free(struct pattern *pattern) {
    if (!pattern)
        return;
    perl_free(pattern->perl);
    pool_free(&pattern->pool);
    free(pattern);
}
