// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/row.h"

// If `choice` is one of an atom and `anchor`, that atom.
static const struct node *atom_beside(const struct node *choice, enum anchor anchor) {
    const struct node *a = choice->child->child;
    const struct node *b = choice->child->next->child;
    if (choice->child->next->next || !a || !b || a->next || b->next)
        return NULL;
    const struct node *atom = node_is_anchor(a, anchor) ? b : node_is_anchor(b, anchor) ? a : NULL;
    return atom && node_is_atom(atom) ? atom : NULL;
}

// Its node is null if `node` cannot be the next item of the row.
static struct row_item item_for(const struct tree *tree, const struct row *row,
                                const struct node *node) {
    if (node_is_atom(node))
        return (struct row_item){ROW_CHARS, node, .min = 1, .max = 1};
    if (node->kind == NODE_REPEAT && node_is_atom(node->child))
        return (struct row_item){ROW_CHARS, node->child, (size_t)node->min,
                                 .max = node->max == UNBOUNDED ? SIZE_MAX : (size_t)node->max};
    if (node->kind == NODE_CHOICE && row->count == 0 && atom_beside(node, ANCHOR_TEXT_START))
        return (struct row_item){ROW_OR_START, atom_beside(node, ANCHOR_TEXT_START), .max = 1};
    if (node->kind == NODE_CHOICE)
        return (struct row_item){ROW_OR_END, atom_beside(node, ANCHOR_TEXT_END), .max = 1};
    if (node->kind == NODE_ANCHOR && node->anchor != ANCHOR_LINE_START &&
        node->anchor != ANCHOR_LINE_END)
        return (struct row_item){ROW_ANCHOR, .node = node};
    if (node->kind == NODE_BACKREF && !tree->spec->ignore_case &&
        row->groups[node->number].start < row->groups[node->number].end)
        return (struct row_item){ROW_BACKREF, node, .group = row->groups[node->number]};
    return (struct row_item){.node = NULL};
}

// A group with a fixed count, such as (ab){3}, is written out.
static bool flatten(const struct tree *tree, struct row *row, const struct node *node) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    const size_t first = row->count;
    const struct row_item item = item_for(tree, row, node);
    if (item.node) {
        if (row->count == ROW_MOST_ITEMS)
            return false;
        row->items[row->count++] = item;
        return true;
    }
    if (node->kind != NODE_SEQUENCE && node->kind != NODE_GROUP &&
        (!is_repeat || node->min < node->max || node->min == 0))
        return false;
    for (int copies = is_repeat ? node->min : 1; copies > 0; copies--)
        for (const struct node *child = node->child; child; child = child->next)
            if (!flatten(tree, row, child) || (is_repeat && row->count == first))
                return false;
    if (node->kind == NODE_GROUP)
        row->groups[node->number] = (struct span){first, row->count};
    return true;
}

bool row_of(const struct tree *tree, struct row *row) {
    row->count = 0;
    memset(row->groups, 0, sizeof row->groups);
    return can_analyse(tree) && !tree->is_approximate && tree->group_count <= ROW_MOST_GROUPS &&
           flatten(tree, row, tree->root) && row->count > 0;
}

bool is_plain_row(const struct tree *tree) {
    struct row row;
    bool is_plain = row_of(tree, &row);
    for (size_t i = 0; is_plain && i < row.count; i++)
        is_plain = row.items[i].kind == ROW_CHARS || row.items[i].kind == ROW_ANCHOR;
    return is_plain;
}
