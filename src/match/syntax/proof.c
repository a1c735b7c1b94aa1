// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Each predicate below is one argument. testsuite/test_oracle.py tries them all.
#include <config.h>

#include "match/syntax/proof.h"

#include "match/syntax/analysis.h"
#include "minmax.h"

struct prover {
    struct analysis analysis;
    bool wide;
};

static bool overlap(const struct prover *prover, struct char_mask a, struct char_mask b) {
    size_t words = prover->wide || locale.encoding == ENCODING_BYTES ? 4 : 2;
    for (size_t i = 0; i < words; i++)
        if (a.words[i] & b.words[i])
            return true;
    return false;
}

static bool atoms_overlap(const struct prover *prover, const struct node *a, const struct node *b) {
    if (node_is_literal(prover->analysis.tree, a) && node_is_literal(prover->analysis.tree, b))
        return slice_equal(a->text, b->text);
    if (a->kind == NODE_CHAR && b->kind == NODE_CHAR &&
        (slice_at(a->text, 0) | slice_at(b->text, 0)) < 0x80)
        return ascii_lower((unsigned char)a->text.data[0]) ==
               ascii_lower((unsigned char)b->text.data[0]);
    return overlap(prover, first_of(prover->analysis, a), first_of(prover->analysis, b));
}

// Whether the atoms from `inner` on can match within those from `outer` on, and end earlier.
static bool can_end_inside(const struct prover *prover, const struct node *inner,
                           const struct node *outer) {
    for (; outer; outer = outer->next) {
        const struct node *a = inner;
        const struct node *b = outer;
        for (; a && b && atoms_overlap(prover, a, b); b = b->next)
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
static bool is_choice_of_words(const struct prover *prover, const struct node *choice) {
    for (const struct node *word = choice->child; word; word = word->next)
        for (const struct node *piece = word->child; piece; piece = piece->next)
            if (!node_is_atom(piece))
                return false;
    for (const struct node *a = choice->child; a; a = a->next)
        for (const struct node *b = choice->child; b; b = b->next)
            if (a != b && can_end_inside(prover, a->child, b->child))
                return false;
    return true;
}

// Whether only single characters repeat, and each choice is between such words. Given two ways to
// match that, taking the later cut at every step is a way too, so the greedy way is the longest.
static bool is_greedy_longest(const struct prover *prover, const struct node *node) {
    if (node->kind == NODE_REPEAT)
        return node_is_atom(node->child);
    if (node->kind == NODE_CHOICE)
        return has_few_alternatives(node) && is_choice_of_words(prover, node);
    for (const struct node *child = node->child; child; child = child->next)
        if (!is_greedy_longest(prover, child))
            return false;
    return true;
}

// Whether no text can go on with both sequences, of which these are the first pieces, in order.
static bool exclude_each_other(const struct prover *prover, const struct node *a,
                               const struct node *b, struct char_mask follow) {
    const struct node *const start = a;
    for (; a && b && node_is_atom(a) && node_is_atom(b); a = a->next, b = b->next)
        if (!atoms_overlap(prover, a, b))
            return true;
    // The one that may stop here has to be tried last. A wholly empty one is moved there.
    if (rest_is_nullable(a) && (rest_is_nullable(b) || a != start))
        return false;
    return !overlap(prover, first_of_rest(prover->analysis, a, follow),
                    first_of_rest(prover->analysis, b, follow));
}

static bool text_decides_choice(const struct prover *prover, const struct node *choice,
                                struct char_mask follow) {
    if (!has_few_alternatives(choice))
        return false;
    for (const struct node *a = choice->child; a; a = a->next)
        for (const struct node *b = a->next; b; b = b->next)
            if (!exclude_each_other(prover, a->child, b->child, follow))
                return false;
    return true;
}

// If the text decides every choice, all ways to match are beginnings of one path, and greedy
// repeats go down it as far as they can. `follow` has the characters that may come next.
static bool is_deterministic(const struct prover *prover, const struct node *node,
                             struct char_mask follow) {
    if (node->kind == NODE_CHOICE && !text_decides_choice(prover, node, follow))
        return false;
    if (node->kind == NODE_REPEAT) {
        struct char_mask first = first_of(prover->analysis, node->child);
        if (node->min < node->max && (node->child->nullable || overlap(prover, first, follow)))
            return false;
        if (node->max > 1)
            follow = mask_union(follow, first);
    }
    for (const struct node *child = node->child; child; child = child->next) {
        if (node_is_atom(child))
            continue;
        const struct node *rest = node->kind == NODE_SEQUENCE ? child->next : NULL;
        if (!is_deterministic(prover, child, first_of_rest(prover->analysis, rest, follow)))
            return false;
    }
    return true;
}

// Pieces that can match in only one way may come first.
static bool ends_greedy_longest(const struct prover *prover, const struct node *root) {
    if (root->kind != NODE_SEQUENCE)
        return is_greedy_longest(prover, root);
    const struct node *last_odd = NULL;
    for (const struct node *piece = root->child; piece; piece = piece->next)
        if (!is_greedy_longest(prover, piece))
            last_odd = piece;
    if (!last_odd)
        return true;
    for (const struct node *piece = root->child; piece != last_odd->next; piece = piece->next)
        if (!is_deterministic(prover, piece,
                              first_of_rest(prover->analysis, piece->next, (struct char_mask){0})))
            return false;
    return !rest_is_nullable(last_odd->next);
}

// Of the longest ways to match, gnulib takes the one that backtracking comes to first, except
// that it fills the optional copies of a group before it lets one grow, and has its own way with
// loops of what may be empty.
static bool keeps_order(const struct node *node, bool in_loop) {
    if (node->kind == NODE_CHOICE && !has_few_alternatives(node))
        return false;
    if (node->kind == NODE_REPEAT && !node_is_atom(node->child)) {
        in_loop |= node->max > 1;
        const bool bounded = node->max != UNBOUNDED && node->max > MAX(node->min, 1);
        if (bounded || (in_loop && node->child->nullable && node->child->kind != NODE_BACKREF))
            return false;
    }
    for (const struct node *child = node->child; child; child = child->next)
        if (!keeps_order(child, in_loop))
            return false;
    return true;
}

// gnulib also prefers a way that passes no anchor after its last character. That does not show if
// the anchor stands at either end of the whole pattern, where every way passes it.
static bool has_trailing_anchor(const struct node *node, bool is_root) {
    for (const struct node *child = node->child; child; child = child->next) {
        const bool in_sequence = node->kind == NODE_SEQUENCE;
        if (in_sequence && !rest_is_nullable(child->next))
            continue;
        const bool at_edge = is_root && in_sequence && (child == node->child || !child->next);
        if (child->kind == NODE_ANCHOR ? !at_edge : has_trailing_anchor(child, false))
            return true;
    }
    return false;
}

static bool has_early_empty_alternative(const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (has_early_empty_alternative(child) ||
            (node->kind == NODE_CHOICE && child->nullable && child->next &&
             !node_is_anchor(child->child, ANCHOR_TEXT_END)))
            return true;
    return false;
}

struct proof prove(struct analysis analysis, bool wide) {
    const struct tree *tree = analysis.tree;
    const struct node *root = tree->root;
    const struct prover prover = {analysis, wide};
    if (is_deterministic(&prover, root, (struct char_mask){0}))
        return (struct proof){.first_is_longest = true,
                              .groups_in_order = true,
                              .deterministic = true,
                              .reorders = has_early_empty_alternative(root)};
    const bool greedy = tree->backref_count == 0 && ends_greedy_longest(&prover, root);
    return (struct proof){
        .first_is_longest = greedy || ends_at_text_end(root),
        .reorders = has_early_empty_alternative(root),
        .groups_in_order = (greedy || keeps_order(root, false)) && !has_trailing_anchor(root, true),
    };
}

static bool is_blank(const struct node *sequence) {
    for (const struct node *piece = sequence->child; piece; piece = piece->next)
        if (piece->kind != NODE_REPEAT || piece->max > 0)
            return false;
    return true;
}

int alternative_turn(const struct proof *proof, const struct node *choice,
                     const struct node *alternative) {
    if (proof->deterministic)
        return alternative->nullable;
    // GNU oddity: a blank first alternative changes places with the second.
    const struct node *first = choice->child;
    return !is_blank(first) || alternative == first->next ? 0 : alternative == first ? 1 : 2;
}
