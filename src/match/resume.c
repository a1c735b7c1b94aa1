// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/resume.h"

#include "minmax.h"

// The most that has to match before `node` is known to. What is optional at the very end of the
// pattern need not.
static struct extent extent_needed(struct analysis analysis, const struct node *node) {
    if (!node->child)
        return extent_of(analysis, node);
    if (node->kind == NODE_REPEAT) {
        struct node least = *node;
        least.max = node->min;
        return extent_of(analysis, &least);
    }
    struct extent total = {0};
    for (const struct node *child = node->child; child; child = child->next) {
        if (node->kind == NODE_CHOICE)
            total = extent_union(total, extent_needed(analysis, child));
        else
            total = extent_sum(total, (child->next ? extent_of : extent_needed)(analysis, child));
    }
    return total;
}

struct extent *resume_reach(struct analysis analysis, struct pool *pool) {
    if (analysis.tree->spec->contiguous || locale.encoding == ENCODING_OTHER)
        return NULL;
    struct extent *reach = pool_alloc(pool, sizeof *reach);
    *reach = extent_needed(analysis, analysis.tree->root);
    return reach;
}

size_t resume_offset(const struct subject *subject, const struct matcher *matcher,
                     const struct extent *reach) {
    size_t end = 0;
    for (unsigned i = 0; i < subject->resume_count; i++)
        if (subject->resume_points[i].matcher == matcher)
            end = subject->resume_points[i].end;

    size_t start = extent_start(reach, subject->text, 0, end);
    while (start > 0 && start < subject->text.len && locale.encoding == ENCODING_UTF8 &&
           utf8_is_trail(subject->text.data[start]))
        start--;
    return start;
}

void resume_remember(struct subject *subject, const struct matcher *matcher, size_t end) {
    unsigned slot = 0;
    while (slot < subject->resume_count && subject->resume_points[slot].matcher != matcher)
        slot++;
    if (slot == RESUME_POINTS)
        return;
    subject->resume_points[slot] = (struct resume_point){matcher, end};
    subject->resume_count = MAX(subject->resume_count, slot + 1);
}
