// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Writing a syntax tree out in Perl's regex syntax.
#ifndef SCRIPT_TRANSLATE_H
#define SCRIPT_TRANSLATE_H

#include "match/syntax/tree.h"

// How the leaves are spelt is up to the caller.
struct translation {
    struct buffer *out;
    // Writes a character, set or anchor. The first two come out as one unit that can be repeated.
    void (*write_leaf)(const struct translation *translation, const struct node *leaf);
    const void *context;
    bool lengthens_loops; // gets round that limit; see is_counted_loop
    bool without_groups;
};

// For text in which lines end with a newline.
const char *translate_anchor(enum anchor anchor);

// Whether Perl has to count the repetitions of this, which it does only up to 65534.
bool is_counted_loop(const struct node *node);

// Groups keep their numbers.
void translate(const struct translation *translation, const struct node *node);

// Writes `text` so that in a Perl-style regex it stands for itself, also between brackets.
void append_perl_literal(struct buffer *out, struct slice text);

// Writes a valid bracket expression, but for the closing ]. `write_text` quotes its characters.
void translate_bracket(struct buffer *out, struct slice text,
                       void (*write_text)(struct buffer *out, struct slice text));

// For an extended regex with the minimal repeats of POSIX.1-2024. Only PCRE2 has those, so it is
// run as a Perl-style one.
struct regex_spec as_perl_style(const struct tree *tree, struct pool *pool);

#endif
