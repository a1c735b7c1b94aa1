// Writing a syntax tree out in Perl's regex syntax, for PCRE2 or for Perl itself.
#ifndef MATCH_SYNTAX_TRANSLATE_H
#define MATCH_SYNTAX_TRANSLATE_H

#include "match/syntax/tree.h"

// The structure is the same for every reader; how the leaves are spelt is up to the caller.
struct translation {
    struct buffer *out;
    // Writes a character, set or anchor. The first two come out as one unit that can be repeated.
    void (*write_leaf)(const struct translation *translation, const struct node *leaf);
    void *context;
    const char
        *after_choice; // optional; written between a group with alternatives and what follows
};

// Groups keep their numbers.
void translate(const struct translation *translation, const struct node *node);

#endif
