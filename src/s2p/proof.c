// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Each predicate below is one argument.
#include <config.h>

#include "s2p/proof.h"

#include "match/syntax/analysis.h"
#include "match/syntax/trust.h"

// Nothing is proven of a longer choice, which keeps this quick.
enum { MOST_ALTERNATIVES = 500 };

static bool atoms_overlap(struct analysis analysis, const struct node *a, const struct node *b) {
    if (node_is_literal(analysis.tree, a) && node_is_literal(analysis.tree, b))
        return slice_equal(a->text, b->text);
    if (a->kind == NODE_CHAR && b->kind == NODE_CHAR &&
        (slice_at(a->text, 0) | slice_at(b->text, 0)) < 0x80)
        return ascii_lower((unsigned char)a->text.data[0]) ==
               ascii_lower((unsigned char)b->text.data[0]);
    return masks_overlap(first_of(analysis, a), first_of(analysis, b));
}

// Whether the atoms from `inner` on can match within those from `outer` on, and end earlier.
static bool can_end_inside(struct analysis analysis, const struct node *inner,
                           const struct node *outer) {
    for (; outer; outer = outer->next) {
        const struct node *a = inner;
        const struct node *b = outer;
        for (; a && b && atoms_overlap(analysis, a, b); b = b->next)
            a = a->next;
        if (!a && b)
            return true;
    }
    return false;
}

static bool has_few_alternatives(const struct node *choice) {
    return node_child_count(choice) <= MOST_ALTERNATIVES;
}

// Words such as GET|POST, of which one that starts later never ends earlier.
static bool is_choice_of_words(struct analysis analysis, const struct node *choice) {
    for (const struct node *word = choice->child; word; word = word->next)
        for (const struct node *piece = word->child; piece; piece = piece->next)
            if (!node_is_atom(piece))
                return false;
    for (const struct node *a = choice->child; a; a = a->next)
        for (const struct node *b = choice->child; b; b = b->next)
            if (a != b && can_end_inside(analysis, a->child, b->child))
                return false;
    return true;
}

// Whether only single characters repeat, and each choice is between such words. Given two ways to
// match that, taking the later cut at every step is a way too, so the greedy way is the longest.
static bool is_greedy_longest(struct analysis analysis, const struct node *node) {
    if (node->kind == NODE_REPEAT)
        return node_is_atom(node->child);
    if (node->kind == NODE_CHOICE)
        return has_few_alternatives(node) && is_choice_of_words(analysis, node);
    for (const struct node *child = node->child; child; child = child->next)
        if (!is_greedy_longest(analysis, child))
            return false;
    return true;
}

// Whether no text can go on with both sequences, of which these are the first pieces, in order.
static bool exclude_each_other(struct analysis analysis, const struct node *a, const struct node *b,
                               struct char_mask follow) {
    const struct node *const start = a;
    for (; a && b && node_is_atom(a) && node_is_atom(b); a = a->next, b = b->next)
        if (!atoms_overlap(analysis, a, b))
            return true;
    // The one that may stop here has to be tried last.
    if (rest_is_nullable(a) && (rest_is_nullable(b) || a != start))
        return false;
    return !masks_overlap(first_of_rest(analysis, a, follow), first_of_rest(analysis, b, follow));
}

static bool text_decides_choice(struct analysis analysis, const struct node *choice,
                                struct char_mask follow) {
    if (!has_few_alternatives(choice))
        return false;
    for (const struct node *a = choice->child; a; a = a->next)
        for (const struct node *b = a->next; b; b = b->next)
            if (!exclude_each_other(analysis, a->child, b->child, follow))
                return false;
    return true;
}

// If the text decides every choice, all ways to match are beginnings of one path, and greedy
// repeats go down it as far as they can. `follow` has the characters that may come next.
static bool is_deterministic(struct analysis analysis, const struct node *node,
                             struct char_mask follow) {
    if (node->kind == NODE_CHOICE && !text_decides_choice(analysis, node, follow))
        return false;
    if (node->kind == NODE_REPEAT) {
        struct char_mask first = first_of(analysis, node->child);
        if (node->min < node->max && (node->child->nullable || masks_overlap(first, follow)))
            return false;
        if (node->max > 1)
            follow = mask_union(follow, first);
    }
    for (const struct node *child = node->child; child; child = child->next) {
        if (node_is_atom(child))
            continue;
        const struct node *rest = node->kind == NODE_SEQUENCE ? child->next : NULL;
        if (!is_deterministic(analysis, child, first_of_rest(analysis, rest, follow)))
            return false;
    }
    return true;
}

// Pieces that can match in only one way may come first.
static bool ends_greedy_longest(struct analysis analysis, const struct node *root) {
    if (root->kind != NODE_SEQUENCE)
        return is_greedy_longest(analysis, root);
    const struct node *last_odd = NULL;
    for (const struct node *piece = root->child; piece; piece = piece->next)
        if (!is_greedy_longest(analysis, piece))
            last_odd = piece;
    if (!last_odd)
        return true;
    for (const struct node *piece = root->child; piece != last_odd->next; piece = piece->next)
        if (!is_deterministic(analysis, piece,
                              first_of_rest(analysis, piece->next, (struct char_mask){0})))
            return false;
    return !rest_is_nullable(last_odd->next);
}

static bool has_early_empty_alternative(const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (has_early_empty_alternative(child) ||
            (node->kind == NODE_CHOICE && child->nullable && child->next &&
             !node_is_anchor(child->child, ANCHOR_TEXT_END)))
            return true;
    return false;
}

static bool prove(struct analysis analysis) {
    const struct tree *tree = analysis.tree;
    if (has_early_empty_alternative(tree->root))
        return false;
    if (is_deterministic(analysis, tree->root, (struct char_mask){0}))
        return true;
    return !gnulib_avoids_an_anchor(tree) &&
           ((tree->backref_count == 0 && ends_greedy_longest(analysis, tree->root)) ||
            (ends_at_text_end(tree->root) && gnulib_keeps_order(tree)));
}

bool first_match_is_right(const struct tree *tree) {
    struct charsets sets = {0};
    const bool is_right = can_analyse(tree) && prove((struct analysis){tree, &sets});
    charsets_free(&sets);
    return is_right;
}
