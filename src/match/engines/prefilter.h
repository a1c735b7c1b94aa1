// Required literals: a few strings of which every match of a pattern contains at least one.
// A text without any of them is rejected at the speed of a vector scan.
#ifndef MATCH_ENGINES_PREFILTER_H
#define MATCH_ENGINES_PREFILTER_H

#include "match/syntax/tree.h"
#include "scan.h"

struct required {
    struct finder finder;
    bool leading; // every match starts with one of them
    // With case ignored, i and s may also match letters outside ASCII, such as the dotless i.
    // These bytes announce such letters. Null if the strings are all there is to it.
    struct byte_set *exotic;
};

// Null if there are none.
struct required *required_new(const struct tree *tree, struct pool *pool);

// Where the first sign of a match is, or the length of the text. `is_start` is set to whether no
// match can start before that.
static inline size_t required_find(const struct required *required, struct slice text,
                                   bool *is_start) {
    const size_t offset = finder_find(&required->finder, text);
    *is_start = required->leading;
    if (!required->exotic)
        return offset;
    // Such a letter may lie some way into a match that starts before the offset.
    const size_t reach = text.len - offset > PADDING ? offset + PADDING : text.len;
    const size_t exotic = scan_set(slice_range(text, 0, reach), required->exotic);
    *is_start &= exotic == reach;
    return exotic < offset ? exotic : offset;
}

#endif
