#include <config.h>

#include "match/syntax/prune.h"

// One with a group stays, so that every group is still set or unset. So does one in a choice with a
// blank alternative, whose place among the others matters.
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

static struct node *copy_pruned(const struct node *node, struct pool *pool) {
    const bool is_choice = node->kind == NODE_CHOICE;
    struct node *copy = memcpy(pool_alloc(pool, sizeof *copy), node, sizeof *copy);
    struct node **link = &copy->child;
    copy->next = NULL;
    if (node->child)
        copy->nullable = !is_choice;
    for (const struct node *child = node->child; child; child = child->next) {
        if (is_choice && can_drop(node, child) && (child->next || link != &copy->child))
            continue;
        *link = copy_pruned(child, pool);
        copy->nullable =
            is_choice ? copy->nullable || (*link)->nullable : copy->nullable && (*link)->nullable;
        link = &(*link)->next;
    }
    copy->nullable |= node->kind == NODE_REPEAT && node->min == 0;
    return is_choice && !copy->child->next ? copy->child : copy;
}

struct node *prune_text_starts(const struct node *node, struct pool *pool) {
    return has_droppable(node) ? copy_pruned(node, pool) : NULL;
}
