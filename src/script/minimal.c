// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/minimal.h"

#include "match/syntax/bracket.h"
#include "script/translate.h"

static void write_bracket(struct buffer *out, struct slice text) {
    struct bracket bracket = bracket_open(text);
    buffer_append_string(out, bracket.negated ? "[^" : "[");
    for (struct bracket_item item; bracket_next(&bracket, &item);) {
        // PCRE2's [:digit:] includes the digits of other scripts, and POSIX's does not.
        if (item.kind == ITEM_CLASS && slice_equal(item.first, slice_of("digit")))
            buffer_append_string(out, "0-9");
        else if (item.kind == ITEM_CLASS)
            buffer_printf(out, "[:%.*s:]", (int)item.first.len, item.first.data);
        else
            append_perl_literal(out, item.first);
        if (item.kind == ITEM_RANGE) {
            buffer_push(out, '-');
            append_perl_literal(out, item.last);
        }
    }
    buffer_push(out, ']');
}

static void write_leaf(const struct translation *translation, const struct node *leaf) {
    if (leaf->kind == NODE_ANCHOR)
        buffer_append_string(translation->out, translate_anchor(leaf->anchor));
    else if (leaf->kind == NODE_CHAR)
        append_perl_literal(translation->out, leaf->text);
    else if (leaf->text.data[0] == '[')
        write_bracket(translation->out, leaf->text);
    else
        buffer_append(translation->out, leaf->text);
}

struct regex_spec as_perl_style(const struct tree *tree, struct pool *pool) {
    struct buffer text = {0};
    translate(&(struct translation){&text, .write_leaf = write_leaf}, tree->root);
    struct regex_spec spec = *tree->spec;
    spec.pattern = pool_take(pool, &text);
    spec.dialect = DIALECT_PERL;
    spec.dot_all = true;
    return spec;
}
