// Writing a syntax tree out in Perl's regex syntax.
#ifndef MATCH_SYNTAX_TRANSLATE_H
#define MATCH_SYNTAX_TRANSLATE_H

#include "match/syntax/tree.h"

// How the leaves are spelt is up to the caller.
struct translation {
    struct buffer *out;
    // Writes a character, set or anchor. The first two come out as one unit that can be repeated.
    void (*write_leaf)(const struct translation *translation, const struct node *leaf);
    void *context;
};

// Writes the quantifier for a repeat.
void translate_bounds(struct buffer *out, int min, int max);

// Groups keep their numbers.
void translate(const struct translation *translation, const struct node *node);

#endif
