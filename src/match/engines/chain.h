// Chains of classes in which the next byte decides, such as <[^>]*> or \<[a-z]. They need no
// backtracking, and where matches are many and short, a call of the JIT costs more than the match.
#ifndef MATCH_ENGINES_CHAIN_H
#define MATCH_ENGINES_CHAIN_H

#include "match/engines/engine.h"
#include "match/syntax/lookahead.h"

struct chain;

// For a search through many lines at once, none of which gives a match its `delimiter`. Null if
// the pattern is no such chain, may match the empty string, or has ^ or $.
struct chain *chain_new(struct analysis analysis, char delimiter, struct pool *pool);

// The next matches, without their groups, in lines that have no contractions. False if it has
// stopped at a place that another engine must decide, since it has a wide character or has been
// slow.
bool chain_search_all(const struct chain *chain, struct slice lines, struct batch *batch);

#endif
