// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/factor.h"

#include <ctype.h>
#include <stdlib.h>

#include "xalloc.h"

enum { FEWEST_WORDS = 16, DEEPEST = 4 };

// What is left of a word; null at its end.
typedef const struct node *suffix;

struct factoring {
    const struct translation *translation;
    const struct tree *tree;
    suffix *spare; // with room for all the words
};

// Whether the node is a letter that can be compared with others by its text: any two such letters
// match either the same characters or none in common.
static bool is_plain_letter(const struct tree *tree, const struct node *node) {
    return node && node->kind == NODE_CHAR && chars_valid(node->text) &&
           (node_is_literal(tree, node) || (slice_at(node->text, 0) < 0x80 && toupper('i') == 'I'));
}

bool is_worth_factoring(const struct tree *tree, const struct node *node) {
    return node->kind == NODE_CHOICE && node_child_count(node) >= FEWEST_WORDS &&
           is_plain_letter(tree, node->child->child);
}

static bool start_alike(const struct tree *tree, suffix a, suffix b) {
    return tree->spec->ignore_case ? ascii_lower((unsigned char)a->text.data[0]) ==
                                         ascii_lower((unsigned char)b->text.data[0])
                                   : slice_equal(a->text, b->text);
}

// Moves the words that start like the first to the front, and returns their number. The order of
// alternatives matters to PCRE2, so no word is moved past one that might match the same text: in
// ab|a|abc, "abc" stays behind "a".
static size_t gather_alike(const struct factoring *factoring, suffix *words, size_t count) {
    size_t alike = 1;
    size_t others = 0;
    for (size_t i = 1; i < count && is_plain_letter(factoring->tree, words[i]); i++) {
        if (start_alike(factoring->tree, words[0], words[i]))
            words[alike++] = words[i];
        else
            factoring->spare[others++] = words[i];
    }
    memcpy(words + alike, factoring->spare, others * sizeof(suffix));
    return alike;
}

static void write_words(const struct factoring *factoring, suffix *words, size_t count,
                        unsigned depth) {
    const struct translation *translation = factoring->translation;
    for (size_t alike; count > 0; words += alike, count -= alike) {
        alike = is_plain_letter(factoring->tree, words[0]) && depth < DEEPEST
                    ? gather_alike(factoring, words, count)
                    : 1;
        for (suffix letter = words[0]; letter; letter = alike == 1 ? letter->next : NULL)
            translation->write_leaf(translation, letter);
        if (alike > 1) {
            for (size_t i = 0; i < alike && words[i]; i++)
                words[i] = words[i]->next;
            buffer_append_string(translation->out, "(?:");
            write_words(factoring, words, alike, depth + 1);
            buffer_push(translation->out, ')');
        }
        buffer_append_string(translation->out, alike < count ? "|" : "");
    }
}

void write_factored(const struct translation *translation, const struct tree *tree,
                    const struct node *choice) {
    const size_t count = node_child_count(choice);
    suffix *words = xnmalloc(count, 2 * sizeof(suffix));
    size_t i = 0;
    for (const struct node *word = choice->child; word; word = word->next)
        words[i++] = word->child;
    write_words(&(struct factoring){translation, tree, words + count}, words, count, 0);
    free((void *)words);
}

static void write_letter(const struct translation *translation, const struct node *letter) {
    append_perl_literal(translation->out, letter->text);
}

static bool has_only_characters(const struct node *choice) {
    for (const struct node *word = choice->child; word; word = word->next)
        for (const struct node *piece = word->child; piece; piece = piece->next)
            if (piece->kind != NODE_CHAR)
                return false;
    return true;
}

// The tree leaves out settings and the marks of quotation, whose effect may reach beyond a choice.
static void factor_choices(const struct tree *tree, const struct node *node, const char **copied,
                           struct buffer *out) {
    if (is_worth_factoring(tree, node) && has_only_characters(node) &&
        !memmem(node->text.data, node->text.len, "(?", 2)) {
        buffer_append(out, slice_between(*copied, node->text.data));
        write_factored(&(struct translation){out, .write_leaf = write_letter}, tree, node);
        *copied = node->text.data + node->text.len;
        return;
    }
    for (const struct node *child = node->child; child; child = child->next)
        factor_choices(tree, child, copied, out);
}

void perl_factor_words(const struct tree *tree, struct buffer *out) {
    const struct slice pattern = tree->spec->pattern;
    const char *copied = pattern.data;
    if (!memmem(pattern.data, pattern.len, "\\Q", 2))
        factor_choices(tree, tree->root, &copied, out);
    buffer_append(out, slice_between(copied, pattern.data + pattern.len));
}
