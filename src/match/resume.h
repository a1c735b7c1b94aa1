// Resuming searches in a text that is edited near its end, as in  :a;N;s/\n/,/;ta.
// Starting from the beginning each time would make such a loop quadratic.
#ifndef MATCH_RESUME_H
#define MATCH_RESUME_H

#include "match/syntax/charset.h"
#include "match/text/subject.h"

// How far before a change in the text a new match may start.
struct reach {
    size_t bytes;             // at most this far,
    struct char_mask through; // and only through these bytes
};

// Null where resuming is not known to be safe.
struct reach *reach_new(const struct tree *tree, struct pool *pool);

// An offset before which `matcher` has no match in `subject`.
size_t resume_offset(const struct subject *subject, const struct matcher *matcher,
                     const struct reach *reach);

// Notes that no match of `matcher` starts before `end`.
void resume_remember(struct subject *subject, const struct matcher *matcher, size_t end);

#endif
