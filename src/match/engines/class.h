// Runs of one character class, such as [0-9], \w\+ or [[:space:]]*, for the direct engine.
#ifndef MATCH_ENGINES_CLASS_H
#define MATCH_ENGINES_CLASS_H

#include "match/syntax/charset.h"

struct run {
    struct byte_set members; // of one byte
    struct byte_set others;
    struct byte_set starts; // the members, and the bytes that need a closer look
    bool optional;
    bool many;
    bool unsure_of_high;  // a byte that is not ASCII needs one
    struct charset *wide; // which this can give it, in UTF-8; else null
    bool has_digit_range;
};

// Null if `piece` is not a class, once or repeated without a count.
struct run *run_new(const struct tree *tree, const struct node *piece, struct pool *pool);

// The run that starts at `start`.
enum verdict run_match(const struct run *run, struct slice text, size_t start, struct span *match);

// The first run from `from` on, and the first that reaches the end of the text.
enum verdict run_find(const struct run *run, struct slice text, size_t from, struct span *match);
enum verdict run_find_at_end(const struct run *run, struct slice text, size_t from,
                             struct span *match);

#endif
