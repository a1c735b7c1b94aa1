// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/trust.h"

#include <wctype.h>

#include "minmax.h"

static bool consumes(const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (consumes(child))
            return true;
    return node_is_atom(node);
}

struct place {
    bool text_before;
    bool text_after;
    bool repeated;
    bool grouped;
};

// regex loses track of anchors in repeats and of ^ and \B after one, and lets ^ and $ match beside
// a newline that the pattern itself takes. It overlooks word edges within a pattern, and even at
// its end, as in (..)\>. With the M flag, dfa takes \` and \' for ^ and $.
static bool anchor_is_plain(const struct tree *tree, enum anchor anchor, struct place place) {
    const bool must_lead = anchor == ANCHOR_TEXT_START || anchor == ANCHOR_LINE_START ||
                           anchor == ANCHOR_NOT_WORD_EDGE;
    const bool is_plain_after_text =
        !place.text_after && anchor != ANCHOR_WORD_END && tree->group_count == 0;
    if (anchor >= ANCHOR_WORD_START &&
        (place.grouped || (place.text_before && !is_plain_after_text)))
        return false;
    return !place.repeated && !(must_lead && place.text_before) &&
           !(anchor == ANCHOR_TEXT_END && place.text_after) &&
           !(anchor <= ANCHOR_TEXT_END && tree->spec->multiline);
}

static bool anchors_are_plain(const struct tree *tree, const struct node *node,
                              struct place place) {
    if (node->kind == NODE_ANCHOR)
        return anchor_is_plain(tree, node->anchor, place);
    place.repeated |= node->kind == NODE_REPEAT;
    place.grouped |= node->kind == NODE_GROUP;

    const struct node *last_consumer = NULL;
    for (const struct node *child = node->child; child; child = child->next)
        if (node->kind == NODE_SEQUENCE && consumes(child))
            last_consumer = child;
    for (const struct node *child = node->child; child; child = child->next) {
        if (child == last_consumer)
            last_consumer = NULL;
        struct place inner = place;
        inner.text_after |= last_consumer != NULL;
        if (!anchors_are_plain(tree, child, inner))
            return false;
        place.text_before |= node->kind == NODE_SEQUENCE && consumes(child);
    }
    return true;
}

// When an optional group matches the empty string for the second time, regex puts all the groups
// back as they were earlier. So on "abc" the first group of (.(x*)?)* is all three characters.
static bool repeats_empty_option(const struct node *node, bool in_loop) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    if (in_loop && is_repeat && node->min < node->max && node->child->kind == NODE_GROUP &&
        node->child->nullable)
        return true;
    for (const struct node *child = node->child; child; child = child->next)
        if (repeats_empty_option(child, in_loop || (is_repeat && node->max > 1)))
            return true;
    return false;
}

bool can_trust_gnulib(const struct tree *tree) {
    // Ignoring case, regex misplaces matches after a letter whose capital has another length.
    const bool uneven_ascii =
        tree->spec->ignore_case && locale.encoding != ENCODING_BYTES && towupper(L'i') != L'I';
    return !uneven_ascii && !tree->has_mixed_range && tree->backref_count == 0 &&
           !repeats_empty_option(tree->root, false) &&
           (tree->anchor_count == 0 || anchors_are_plain(tree, tree->root, (struct place){0}));
}

enum { MOST_LOOPED_ANCHORS = 8 };

// With the counted repeats written out, and up to just over the limit.
static size_t count_looped_anchors(const struct node *node, bool in_empty_loop) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    in_empty_loop |= is_repeat && node->max == UNBOUNDED && node->child->nullable;
    size_t count = node->kind == NODE_ANCHOR && in_empty_loop;
    for (const struct node *child = node->child; child; child = child->next)
        count += count_looped_anchors(child, in_empty_loop);
    if (is_repeat)
        count *= (size_t)(node->max == UNBOUNDED ? node->min + 1 : node->max);
    return MIN(count, MOST_LOOPED_ANCHORS + 1);
}

bool gnulib_survives(const struct tree *tree) {
    return tree->backref_count == 0 &&
           (!tree->has_looped_anchor ||
            count_looped_anchors(tree->root, false) <= MOST_LOOPED_ANCHORS);
}

// To set the groups, regex walks along the match. At each fork it takes the first branch, or the
// second if it has been down the first since the last character. It can miss the way on for good
// only inside a loop that may be empty, at a choice whose first branch may be empty, when that fork
// itself lies behind the first branch of another. An anchor makes copies of what follows it, in
// another order.
static bool may_circle(const struct node *node, bool in_empty_loop, bool behind_fork) {
    if (node->kind == NODE_ANCHOR)
        return in_empty_loop;
    const bool is_fork =
        node->kind == NODE_CHOICE || (node->kind == NODE_REPEAT && node->min < node->max);
    const bool is_empty_loop =
        node->kind == NODE_REPEAT && node->max == UNBOUNDED && node->child->nullable;
    for (const struct node *child = node->child; child; child = child->next) {
        // A choice of three is a choice of two, whose first branch is another.
        const bool may_mislead = node->kind == NODE_CHOICE && child->nullable && child->next &&
                                 (behind_fork || node->child->next->next);
        if ((in_empty_loop && may_mislead) || may_circle(child, in_empty_loop || is_empty_loop,
                                                         behind_fork || (in_empty_loop && is_fork)))
            return true;
    }
    return false;
}

bool gnulib_may_circle(const struct tree *tree) {
    return tree->has_empty_loop && may_circle(tree->root, false, false);
}

static bool keeps_order(const struct node *node, bool in_loop) {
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

bool gnulib_keeps_order(const struct tree *tree) {
    return keeps_order(tree->root, false);
}

// An anchor at either end of the whole pattern does not count, since every way passes it.
static bool has_trailing_anchor(const struct node *node, bool at_start, bool at_end) {
    const bool is_passed_once = node->kind == NODE_SEQUENCE || node->kind == NODE_GROUP;
    for (const struct node *child = node->child; child; child = child->next) {
        const bool starts = at_start && is_passed_once && child == node->child;
        const bool ends = at_end && is_passed_once && !child->next;
        if ((node->kind != NODE_SEQUENCE || rest_is_nullable(child->next)) &&
            (child->kind == NODE_ANCHOR ? !starts && !ends
                                        : has_trailing_anchor(child, starts, ends)))
            return true;
    }
    return false;
}

bool gnulib_avoids_an_anchor(const struct tree *tree) {
    return has_trailing_anchor(tree->root, true, true);
}
