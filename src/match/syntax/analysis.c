// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/analysis.h"

#include <stdckdint.h>

#include "minmax.h"
#include "tuning.h"

const bool *members_of_atom(struct analysis analysis, const struct node *atom) {
    // The table of a literal is a window on this one, placed so that its byte is the one member.
    static const bool one_member[2 * UCHAR_MAX + 1] = {[UCHAR_MAX] = true};
    return node_is_literal(analysis.tree, atom) ? one_member + UCHAR_MAX - slice_at(atom->text, 0)
                                                : set_of_atom(analysis, atom)->narrow.has;
}

struct charset *wide_members_of_atom(struct analysis analysis, const struct node *atom) {
    struct charset *set = node_is_literal(analysis.tree, atom) ? NULL : set_of_atom(analysis, atom);
    return set && set->wide != WIDE_NONE ? set : NULL;
}

static struct char_mask mask_of_atom(struct analysis analysis, const struct node *atom) {
    struct char_mask mask = {0};
    bool wide = atom->text.len > 1;
    if (node_is_literal(analysis.tree, atom)) {
        mask = mask_of_byte((unsigned char)atom->text.data[0]);
    } else {
        const struct charset *set = set_of_atom(analysis, atom);
        memcpy(mask.words, set->narrow_bits, sizeof mask.words);
        wide = set->wide != WIDE_NONE;
    }
    if (wide)
        mask.words[2] = mask.words[3] = UINT64_MAX;
    return mask;
}

size_t frequency_of_byte(unsigned byte) {
    const size_t rank = byte < 0x80 ? byte_commonness((char)byte) : 0;
    return 1 + rank * rank * rank / 200;
}

size_t frequency_of(struct char_mask mask) {
    size_t total = 0;
    for (unsigned i = 0; i < 4; i++)
        for (uint64_t word = mask.words[i]; word && total < FREQUENCY_OF_ANY; word &= word - 1)
            total += frequency_of_byte(64 * i + (unsigned)__builtin_ctzll(word));
    return total;
}

// Whether it can match the empty string with more text to come.
static bool can_be_passed(const struct node *node) {
    if (!node->nullable || !node->child || (node->kind == NODE_REPEAT && node->min == 0))
        return node->nullable && !node_is_anchor(node, ANCHOR_TEXT_END);
    for (const struct node *child = node->child; child; child = child->next)
        if (can_be_passed(child) == (node->kind == NODE_CHOICE))
            return node->kind == NODE_CHOICE;
    return node->kind != NODE_CHOICE;
}

struct char_mask first_of_rest(struct analysis analysis, const struct node *piece,
                               struct char_mask follow) {
    struct char_mask first = {0};
    for (; piece; piece = piece->next) {
        first = mask_union(first, first_of(analysis, piece));
        if (!can_be_passed(piece))
            return first;
    }
    return mask_union(first, follow);
}

struct char_mask first_of(struct analysis analysis, const struct node *node) {
    struct char_mask first = {0};
    if (node_is_atom(node))
        return mask_of_atom(analysis, node);
    if (node_is_opaque(node))
        return EVERY_BYTE;
    if (node->kind == NODE_SEQUENCE)
        return first_of_rest(analysis, node->child, first);
    for (const struct node *child = node->child; child; child = child->next)
        first = mask_union(first, first_of(analysis, child));
    return first;
}

struct extent extent_sum(struct extent a, struct extent b) {
    size_t bytes;
    return (struct extent){ckd_add(&bytes, a.bytes, b.bytes) ? SIZE_MAX : bytes,
                           mask_union(a.through, b.through)};
}

struct extent extent_union(struct extent a, struct extent b) {
    return (struct extent){MAX(a.bytes, b.bytes), mask_union(a.through, b.through)};
}

static struct extent extent_of_atom(struct analysis analysis, const struct node *atom) {
    struct extent extent = {atom->text.len, mask_of_atom(analysis, atom)};
    if (!node_is_literal(analysis.tree, atom))
        extent.bytes = set_of_atom(analysis, atom)->wide == WIDE_NONE ? 1 : UTF8_LONGEST;
    return extent;
}

struct extent extent_of(struct analysis analysis, const struct node *node) {
    if (node_is_atom(node))
        return extent_of_atom(analysis, node);
    if (node_is_opaque(node))
        return (struct extent){SIZE_MAX, EVERY_BYTE};
    struct extent total = {0};
    for (const struct node *child = node->child; child; child = child->next)
        total = (node->kind == NODE_CHOICE ? extent_union : extent_sum)(total,
                                                                        extent_of(analysis, child));
    if (node->kind == NODE_REPEAT &&
        (node->max == UNBOUNDED || ckd_mul(&total.bytes, total.bytes, node->max)))
        total.bytes = SIZE_MAX;
    return total;
}

const struct node *leading_run(const struct tree *tree) {
    const struct node *node = tree->root;
    while (node && (node->kind == NODE_SEQUENCE ||
                    (node->kind == NODE_GROUP && !is_referenced(tree, node))))
        node = node->child;
    return node && node->kind == NODE_REPEAT && node->max == UNBOUNDED && node_is_atom(node->child)
               ? node->child
               : NULL;
}

static bool has_wide_set(struct analysis analysis, const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (has_wide_set(analysis, child))
            return true;
    return node_is_atom(node) && wide_members_of_atom(analysis, node);
}

bool sees_wide_characters(struct analysis analysis) {
    return locale.encoding != ENCODING_BYTES &&
           (analysis.tree->has_word_anchors || has_wide_set(analysis, analysis.tree->root));
}

// Whether it is X* or X+, or the X of XX*. A least count above 1, as in XX+, would show whether a
// pair counts as one.
static bool starts_run(const struct node *node) {
    const struct node *repeat = node->kind == NODE_SET ? node->next : node;
    return repeat && repeat->kind == NODE_REPEAT && repeat->max == UNBOUNDED &&
           repeat->min <= (repeat == node) && repeat->child->kind == NODE_SET &&
           (repeat == node || slice_equal(node->text, repeat->child->text));
}

// A run such as [^>]* takes a Thai pair whether it counts as one character or as two. That shows
// only if what comes next can start in the middle of the pair. `follow` comes after the node.
static bool minds_other_contractions(struct analysis analysis, const struct node *node,
                                     struct char_mask follow) {
    if (node->kind == NODE_SET)
        return charset_collation(node->text) & TEXT_OTHER_CONTRACTION;
    if (node->kind == NODE_REPEAT && starts_run(node) && !follow.words[2] && !follow.words[3] &&
        charset_has_all_other_scripts(node->child->text))
        return false;
    if (node->kind == NODE_REPEAT && node->max != 1)
        follow = mask_union(follow, first_of(analysis, node));
    for (const struct node *child = node->child; child; child = child->next) {
        const bool is_sequence = node->kind == NODE_SEQUENCE;
        if (!(is_sequence && child->kind == NODE_SET && starts_run(child)) &&
            minds_other_contractions(analysis, child,
                                     is_sequence ? first_of_rest(analysis, child->next, follow)
                                                 : follow))
            return true;
    }
    return false;
}

unsigned collation_traits(struct analysis analysis) {
    enum { LONGEST_ANALYSED = 512 }; // the time is quadratic
    const struct tree *tree = analysis.tree;
    return (tree->collation & TEXT_OTHER_CONTRACTION) && can_analyse(tree) &&
                   !tree->has_word_anchors && tree->spec->pattern.len <= LONGEST_ANALYSED &&
                   !tuning.plain &&
                   !minds_other_contractions(analysis, tree->root, (struct char_mask){0})
               ? tree->collation & ~(unsigned)TEXT_OTHER_CONTRACTION
               : tree->collation;
}

bool starts_at_text_start(const struct node *node) {
    if (!node->child || (node->kind == NODE_REPEAT && node->min == 0))
        return node_is_anchor(node, ANCHOR_TEXT_START);
    for (const struct node *child = node->child; child; child = child->next)
        if ((node->kind == NODE_CHOICE || child == node->child) && !starts_at_text_start(child))
            return false;
    return true;
}

bool ends_at_text_end(const struct node *node) {
    if (!node->child || (node->kind == NODE_REPEAT && node->min == 0))
        return node_is_anchor(node, ANCHOR_TEXT_END);
    for (const struct node *child = node->child; child; child = child->next)
        if ((node->kind == NODE_CHOICE || !child->next) && !ends_at_text_end(child))
            return false;
    return true;
}

void byte_set_add_mask(struct byte_set *set, struct char_mask mask) {
    for (unsigned i = 0; i < 4; i++)
        for (uint64_t word = mask.words[i]; word; word &= word - 1)
            byte_set_add(set, (unsigned char)(64 * i + (unsigned)__builtin_ctzll(word)));
}
