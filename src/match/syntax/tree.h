// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The syntax tree of a basic or extended regex. gnulib regex defines what is valid and words the
// errors; this parser only accepts what it is sure gnulib reads the same way.
#ifndef MATCH_SYNTAX_TREE_H
#define MATCH_SYNTAX_TREE_H

#include <limits.h>

#include "match/syntax/charset.h"
#include "pool.h"

enum {
    LAST_BACKREF = 9,
    MOST_NESTING = 4000,
    MOST_REPEATS = 32767,
    MOST_EXPANSION = 1000000, // atoms that counted repeats may add to a pattern
    UNBOUNDED = INT_MAX,
};

enum node_kind {
    NODE_CHAR,     // `text` is the character
    NODE_SET,      // `text` is a dot, a bracket expression, or \w \W \s \S
    NODE_ANCHOR,   // `anchor`
    NODE_BACKREF,  // `number`
    NODE_TABLE,    // `keys`
    NODE_GROUP,    // `number`, which is 0 if it captures nothing; one child
    NODE_REPEAT,   // `min`, `max`, one child
    NODE_SEQUENCE, // any number of children
    NODE_CHOICE,   // two or more children, all sequences
};

enum anchor {
    ANCHOR_TEXT_START, // also ^ without the M flag
    ANCHOR_TEXT_END,
    ANCHOR_LINE_START,
    ANCHOR_LINE_END,
    ANCHOR_WORD_START,
    ANCHOR_WORD_END,
    ANCHOR_WORD_EDGE,
    ANCHOR_NOT_WORD_EDGE,
    ANCHOR_COUNT,
};

struct node {
    enum node_kind kind;
    bool nullable; // can match the empty string
    bool minimal;  // a repeat that takes as little as it can
    struct node *child;
    struct node *next; // the parent's next child
    struct slice text;
    union {
        enum anchor anchor;
        unsigned number;
        const struct word_set *keys;
        struct {
            int min;
            int max;
        };
    };
};

enum tree_status {
    TREE_PARSED,
    TREE_UNSURE, // probably invalid; there is no root
    TREE_TOO_DEEP,
    TREE_TOO_LARGE,
};

struct tree {
    enum tree_status status;
    const struct regex_spec *spec;
    struct node *root;
    unsigned group_count;
    unsigned backref_count;
    unsigned anchor_count;
    unsigned depth;
    size_t expansion;       // atoms added by writing out the counted repeats
    size_t optional_copies; // the most atoms in the optional part of one counted repeat
    bool has_empty_loop;    // an unbounded repeat of what may be empty
    unsigned referenced;    // a bit for each group that a back-reference names
    unsigned collation; // the traits of a text, from the locale's order, that its sets care about
    bool has_minimal_repeat;
    bool has_looped_anchor;
    bool has_word_anchors;
    bool stacked_star;    // a** in a basic regex
    bool gnulib_only;     // only gnulib knows what something here means
    bool has_mixed_range; // such as A-z with case ignored, which regex misreads
    // For a Perl-style pattern; see perl-tree.h.
    bool is_approximate;      // it may match where the pattern does not, or prefer another way
    bool ends_before_newline; // an ANCHOR_TEXT_END also holds before a newline that ends the text
};

struct tree tree_parse(const struct regex_spec *spec, struct charsets *sets, struct pool *pool);

// Whether counted repeats make the pattern slow for gnulib's engines to compile.
static inline bool tree_is_heavy(const struct tree *tree) {
    return tree->expansion > 1000;
}

static inline bool node_is_atom(const struct node *node) {
    return node->kind == NODE_CHAR || node->kind == NODE_SET;
}

// Whether the tree does not say which text it takes.
static inline bool node_is_opaque(const struct node *node) {
    return node->kind == NODE_BACKREF || node->kind == NODE_TABLE;
}

static inline size_t node_child_count(const struct node *node) {
    size_t count = 0;
    for (const struct node *child = node->child; child; child = child->next)
        count++;
    return count;
}

// Whether a node stands for nothing but its own bytes.
static inline bool node_is_literal(const struct tree *tree, const struct node *node) {
    return node->kind == NODE_CHAR &&
           (!tree->spec->ignore_case ||
            (slice_at(node->text, 0) < 0x80 && !ascii_is_letter(node->text.data[0])));
}

static inline bool is_referenced(const struct tree *tree, const struct node *node) {
    return node->kind == NODE_GROUP && node->number <= LAST_BACKREF &&
           tree->referenced >> node->number & 1;
}

static inline bool node_is_anchor(const struct node *node, enum anchor anchor) {
    return node && node->kind == NODE_ANCHOR && node->anchor == anchor;
}

// Whether an anchor of words holds at a place, given whether such a character comes before and
// after.
static inline bool word_anchor_holds(enum anchor anchor, bool before, bool after) {
    return anchor == ANCHOR_WORD_START ? !before && after
           : anchor == ANCHOR_WORD_END ? before && !after
                                       : (before != after) == (anchor == ANCHOR_WORD_EDGE);
}

// Whether the pieces from `piece` on, which may be none, can all match the empty string.
static inline bool rest_is_nullable(const struct node *piece) {
    while (piece && piece->nullable)
        piece = piece->next;
    return !piece;
}

#endif
