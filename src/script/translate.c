// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/translate.h"

#include "match/syntax/bracket.h"

static void translate_bounds(struct buffer *out, int min, int max) {
    if (max == UNBOUNDED && min <= 1)
        buffer_push(out, min == 0 ? '*' : '+');
    else if (max == UNBOUNDED)
        buffer_printf(out, "{%d,}", min);
    else if (min == max)
        buffer_printf(out, "{%d}", min);
    else if (max == 1)
        buffer_push(out, '?');
    else
        buffer_printf(out, "{%d,%d}", min, max);
}

const char *translate_anchor(enum anchor anchor) {
    static const char *const anchors[ANCHOR_COUNT] = {
        "\\A", "\\z", "(?<![^\\n])", "(?![^\\n])", "\\b(?=\\w)", "\\b(?<=\\w)", "\\b", "\\B"};
    return anchors[anchor];
}

static bool has_fixed_form(const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (child->kind == NODE_GROUP || !has_fixed_form(child))
            return false;
    return node_is_atom(node) || node->kind == NODE_SEQUENCE || node->kind == NODE_GROUP;
}

bool is_counted_loop(const struct node *node) {
    return node->kind == NODE_REPEAT && node->max == UNBOUNDED && !has_fixed_form(node->child);
}

// X* becomes (?:X{30000}(?=X))*X*, which matches the same in the same order.
static void translate_long_start(const struct translation *translation, const struct node *repeat) {
    struct translation copy = *translation;
    copy.without_groups = true;
    buffer_append_string(copy.out, "(?:(?:");
    translate(&copy, repeat->child);
    buffer_append_string(copy.out, "){30000}(?=");
    translate(&copy, repeat->child);
    buffer_append_string(copy.out, "))*");
}

static void translate_repeat(const struct translation *translation, const struct node *repeat) {
    struct buffer *out = translation->out;
    if (translation->lengthens_loops && is_counted_loop(repeat))
        translate_long_start(translation, repeat);
    // In Perl a second quantifier would modify the first.
    bool stacked = repeat->child->kind == NODE_REPEAT;
    buffer_append_string(out, stacked ? "(?:" : "");
    translate(translation, repeat->child);
    buffer_append_string(out, stacked ? ")" : "");
    translate_bounds(out, repeat->min, repeat->max);
    buffer_append_string(out, repeat->minimal ? "?" : "");
}

void translate(const struct translation *translation, const struct node *node) {
    switch (node->kind) {
    case NODE_CHAR:
    case NODE_SET:
    case NODE_ANCHOR:
    case NODE_TABLE:
        translation->write_leaf(translation, node);
        break;
    case NODE_BACKREF:
        buffer_printf(translation->out, "\\g{%u}", node->number);
        break;
    case NODE_GROUP:
        buffer_append_string(translation->out, translation->without_groups ? "(?:" : "(");
        translate(translation, node->child);
        buffer_push(translation->out, ')');
        break;
    case NODE_REPEAT:
        translate_repeat(translation, node);
        break;
    case NODE_SEQUENCE:
    case NODE_CHOICE:
        for (const struct node *child = node->child; child; child = child->next) {
            translate(translation, child);
            if (node->kind == NODE_CHOICE && child->next)
                buffer_push(translation->out, '|');
        }
        break;
    }
}

void append_perl_literal(struct buffer *out, struct slice text) {
    for (size_t at = 0; at < text.len; at++) {
        const int byte = slice_at(text, at);
        buffer_printf(out, byte >= 0x80 || ascii_is_word(byte) ? "%c" : "\\x%02x", byte);
    }
}

void translate_bracket(struct buffer *out, struct slice text,
                       void (*write_text)(struct buffer *out, struct slice text)) {
    struct bracket bracket = bracket_open(text);
    buffer_append_string(out, bracket.negated ? "[^" : "[");
    for (struct bracket_item item; bracket_next(&bracket, &item);) {
        // Perl's digits include those of other scripts, and POSIX's do not.
        if (item.kind == ITEM_CLASS && slice_equal(item.first, slice_of("digit")))
            buffer_append_string(out, "0-9");
        else if (item.kind == ITEM_CLASS && slice_equal(item.first, slice_of("xdigit")))
            buffer_append_string(out, "0-9A-Fa-f");
        else if (item.kind == ITEM_CLASS)
            buffer_printf(out, "[:%.*s:]", (int)item.first.len, item.first.data);
        else
            write_text(out, item.first);
        if (item.kind == ITEM_RANGE) {
            buffer_push(out, '-');
            write_text(out, item.last);
        }
    }
}

static void write_leaf_for_pcre2(const struct translation *translation, const struct node *leaf) {
    if (leaf->kind == NODE_ANCHOR) {
        buffer_append_string(translation->out, translate_anchor(leaf->anchor));
    } else if (leaf->kind == NODE_CHAR) {
        append_perl_literal(translation->out, leaf->text);
    } else if (leaf->text.data[0] == '[') {
        translate_bracket(translation->out, leaf->text, append_perl_literal);
        buffer_push(translation->out, ']');
    } else {
        buffer_append(translation->out, leaf->text);
    }
}

struct regex_spec as_perl_style(const struct tree *tree, struct pool *pool) {
    struct buffer text = {0};
    translate(&(struct translation){&text, .write_leaf = write_leaf_for_pcre2}, tree->root);
    struct regex_spec spec = *tree->spec;
    spec.pattern = pool_take(pool, &text);
    spec.dialect = DIALECT_PERL;
    spec.dot_all = true;
    return spec;
}
