// The direct engine, for patterns that need no regex machinery: a literal string, or one
// character class that may be repeated, either of them bare or anchored.
#ifndef MATCH_ENGINES_LITERAL_H
#define MATCH_ENGINES_LITERAL_H

#include "match/syntax/tree.h"
#include "match/text/subject.h"
#include "scan.h"

struct direct {
    bool at_start;
    bool at_end;
    struct slice literal;
    struct finder *finder; // of the literal
    struct run *run;       // null for a literal
};

// Null if the pattern has another shape.
struct direct *direct_new(const struct tree *tree, struct pool *pool);

enum verdict direct_search(const struct direct *direct, struct subject *subject, size_t from,
                           struct span *match);

// Whether direct_search_all can be used: the pattern is bare, and never matches the empty string.
bool direct_can_search_all(const struct direct *direct);

// The next matches in `text`. False if it had to stop where another engine must decide.
bool direct_search_all(const struct direct *direct, struct slice text, struct batch *batch);

// The first match in each of the next few of `lines`. False if it had to stop at a line that
// another engine must decide.
bool direct_search_lines(const struct direct *direct, struct slice lines, char delimiter,
                         struct batch *batch);

// Whether matches are found the same in many lines at once as in each line alone.
bool direct_ignores_lines(const struct direct *direct, char delimiter);

// For a class: no match starts before the returned offset.
size_t direct_first_candidate(const struct direct *direct, struct slice text);

#endif
