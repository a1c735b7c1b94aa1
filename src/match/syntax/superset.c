// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/superset.h"

#include "minmax.h"

// dfa writes a counted repeat out, so only a small count of a single atom is kept.
enum { MOST_COPIES = 32 };

static void write_bytes(struct buffer *out, struct char_mask bytes) {
    const bool is_empty = !(bytes.words[0] | bytes.words[1] | bytes.words[2] | bytes.words[3]);
    buffer_push(out, is_empty ? '(' : '[');
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (mask_has(&bytes, (unsigned char)byte))
            buffer_append(out, (struct slice){(const char[]){'\\', (char)byte}, 2});
    buffer_push(out, is_empty ? ')' : ']');
}

// In UTF-8, any wide character stands for those that a set holds.
static void write_atom(struct analysis analysis, const struct node *atom, struct buffer *out) {
    if (node_is_literal(analysis.tree, atom)) {
        for (size_t at = 0; at < atom->text.len; at++)
            buffer_append(out,
                          (struct slice){(const char[]){'[', '\\', atom->text.data[at], ']'}, 4});
        return;
    }
    struct char_mask first = first_of(analysis, atom);
    const bool takes_wide = set_of_atom(analysis, atom)->wide != WIDE_NONE;
    first.words[2] = takes_wide ? 0 : first.words[2];
    write_bytes(out, first);
    if (takes_wide) {
        write_bytes(out, (struct char_mask){{0, 0, UINT64_MAX, 0}}); // the trail bytes
        buffer_push(out, '*');
    }
}

// Anchors in loops can crash dfa, and it knows no words but ASCII's, so those are left out.
static void write_node(struct analysis analysis, const struct node *node, bool in_repeat,
                       struct buffer *out) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    if (node_is_atom(node))
        write_atom(analysis, node, out);
    else if (node_is_opaque(node))
        buffer_append_string(out, ".*");
    else if (node->kind == NODE_ANCHOR && !in_repeat && node->anchor <= ANCHOR_TEXT_END)
        buffer_push(out, node->anchor == ANCHOR_TEXT_START ? '^' : '$');
    for (const struct node *child = node->child; child; child = child->next) {
        buffer_append_string(out, node->kind == NODE_SEQUENCE ? "" : "(");
        write_node(analysis, child, in_repeat || is_repeat, out);
        buffer_append_string(out, node->kind == NODE_SEQUENCE ? "" : ")");
        buffer_append_string(out, node->kind == NODE_CHOICE && child->next ? "|" : "");
    }
    if (is_repeat) {
        const int most = node->child && node_is_atom(node->child) ? MOST_COPIES : 1;
        buffer_printf(out, node->max > most ? "{%d,}" : "{%d,%d}", MIN(node->min, most),
                      MAX(node->max, 1));
    }
}

void superset_write(struct analysis analysis, struct buffer *out) {
    write_node(analysis, analysis.tree->root, false, out);
}
