#include <config.h>

#include "match/resume.h"

#include "minmax.h"

enum {
    FAR = INT_MAX,
    LONGEST_ELEMENT = 16, // bytes that one set can take, be it a whole collating element
};

// The most bytes that have to match before `node` is known to. What is optional at the very end
// of the pattern need not.
static uint64_t bytes_needed(const struct node *node, bool is_last) {
    if (node_is_atom(node))
        return LONGEST_ELEMENT;
    if (node->kind == NODE_BACKREF)
        return FAR;
    if (node->kind == NODE_REPEAT) {
        uint64_t copies = (uint64_t)(is_last ? node->min : node->max);
        uint64_t bytes = copies * bytes_needed(node->child, false);
        return MIN(bytes, FAR);
    }
    uint64_t total = 0;
    for (const struct node *child = node->child; child; child = child->next) {
        bool choice = node->kind == NODE_CHOICE;
        uint64_t bytes = bytes_needed(child, is_last && (choice || !child->next));
        total = choice ? MAX(total, bytes) : MIN(total + bytes, FAR);
    }
    return total;
}

static struct char_mask bytes_taken(const struct regex_spec *spec, const struct node *node) {
    struct char_mask mask = {0};
    if (node_is_atom(node)) {
        if (!atom_is_literal(spec, node) && charset_of(spec, node)->takes_clusters)
            return (struct char_mask){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};
        return mask_of_atom(spec, node);
    }
    for (const struct node *child = node->child; child; child = child->next)
        mask = mask_union(mask, bytes_taken(spec, child));
    return mask;
}

struct reach *reach_new(const struct tree *tree, struct pool *pool) {
    if (tree->spec->contiguous || locale.encoding == ENCODING_OTHER)
        return NULL;
    struct reach *reach = pool_alloc(pool, sizeof *reach);
    uint64_t bytes = bytes_needed(tree->root, true);
    reach->bytes = bytes == FAR ? SIZE_MAX : (size_t)bytes;
    reach->through = bytes_taken(tree->spec, tree->root);
    return reach;
}

size_t resume_offset(const struct subject *subject, const struct matcher *matcher,
                     const struct reach *reach) {
    const char *text = subject->text.data;
    size_t end = 0;
    for (unsigned i = 0; i < subject->barren_count; i++)
        if (subject->barren[i].matcher == matcher)
            end = subject->barren[i].end;

    const size_t floor = end - MIN(end, reach->bytes);
    size_t start = end;
    while (start > floor && mask_has(reach->through, (unsigned char)text[start - 1]))
        start--;
    while (start > 0 && start < subject->text.len && locale.encoding == ENCODING_UTF8 &&
           utf8_is_trail(text[start]))
        start--;
    return start;
}

void resume_remember(struct subject *subject, const struct matcher *matcher, size_t end) {
    unsigned slot = 0;
    while (slot < subject->barren_count && subject->barren[slot].matcher != matcher)
        slot++;
    if (slot == BARREN_SLOTS)
        return;
    subject->barren[slot] = (struct barren){matcher, end};
    subject->barren_count = MAX(subject->barren_count, slot + 1);
}
