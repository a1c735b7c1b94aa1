// gnulib's dfa as a sieve: it rules a text out in linear time, whatever the pattern.
//
// It is consulted exactly when GNU sed consults it, because in a few corners it decides the
// result. The one that matters: where the locale collates, regex counts "½" in [0-9] and dfa
// does not, so such a character matches only in a text that would match without it.
#ifndef MATCH_ENGINES_DFA_H
#define MATCH_ENGINES_DFA_H

#include "match/engines/gnulib-regex.h"
#include "match/syntax/tree.h"

struct dfa;

// dfa corrupts its memory on some patterns that have an anchor in a loop and another anchor,
// and takes long to compile a heavy one.
static inline bool sieve_can_take(const struct tree *tree) {
    return (!tree->has_looped_anchor || tree->anchor_count < 2) && !tree_is_heavy(tree);
}

// dfa refuses a few patterns that regex takes, such as [:space:]. The result is then null, and
// `reason` says why.
struct dfa *sieve_compile(const struct reference *reference, const char **reason);

// With `decisive`, the answer may be VERDICT_FOUND; else it is only VERDICT_NONE or UNSURE.
enum verdict sieve_test(struct dfa *sieve, struct slice text, bool decisive);

void sieve_free(struct dfa *sieve);

#endif
