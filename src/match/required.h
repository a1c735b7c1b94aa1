// Required literals: a few strings of which every match of a pattern contains at least one.
// A text without any of them is rejected at the speed of a vector scan.
#ifndef MATCH_REQUIRED_H
#define MATCH_REQUIRED_H

#include "match/tree.h"
#include "scan.h"

struct required {
    struct finder finder;
    bool leading; // every match starts with one of them
};

// Null if there are none.
struct required *required_new(const struct tree *tree, struct pool *pool);

#endif
