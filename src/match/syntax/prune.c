// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/prune.h"

// Whether an alternative can be dropped. One that holds a group stays, so that the groups keep
// their numbers. So does one beside an alternative that may be empty, since GNU sed's order of
// trying them depends on their positions; see alternative_turn.
static bool can_drop(const struct node *choice, const struct node *alternative) {
    for (const struct node *other = choice->child; other; other = other->next)
        if (other != alternative && other->nullable)
            return false;
    for (const struct node *piece = alternative->child; piece; piece = piece->next)
        if (piece->child && !node_is_atom(piece->child))
            return false;
    return node_is_anchor(alternative->child, ANCHOR_TEXT_START);
}

static bool has_droppable(const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if ((node->kind == NODE_CHOICE && can_drop(node, child)) || has_droppable(child))
            return true;
    return false;
}

static struct node *copy_of(const struct node *node, struct pool *pool) {
    struct node *copy = memcpy(pool_alloc(pool, sizeof *copy), node, sizeof *copy);
    struct node **link = &copy->child;
    for (const struct node *child = node->child; child; child = child->next, link = &(*link)->next)
        *link = copy_of(child, pool);
    return copy;
}

static void update_nullable(struct node *node) {
    const bool is_choice = node->kind == NODE_CHOICE;
    if (node->child || node->kind == NODE_SEQUENCE)
        node->nullable = !is_choice;
    for (struct node *child = node->child; child; child = child->next) {
        update_nullable(child);
        node->nullable =
            is_choice ? node->nullable || child->nullable : node->nullable && child->nullable;
    }
    node->nullable |= node->kind == NODE_REPEAT && node->min == 0;
}

static void replace_by_child(struct node *node) {
    struct node *next = node->next;
    *node = *node->child;
    node->next = next;
}

static void drop_text_starts(struct node *node) {
    for (struct node **link = &node->child; *link;) {
        if (node->kind == NODE_CHOICE && node->child->next && can_drop(node, *link)) {
            *link = (*link)->next;
        } else {
            drop_text_starts(*link);
            link = &(*link)->next;
        }
    }
    if (node->kind == NODE_CHOICE && node->child && !node->child->next)
        replace_by_child(node);
}

struct node *prune_text_starts(const struct tree *tree, struct pool *pool) {
    if (!has_droppable(tree->root))
        return NULL;
    struct node *root = copy_of(tree->root, pool);
    drop_text_starts(root);
    update_nullable(root);
    return root;
}
