// Past the start of the text, ^ cannot match. Without the alternatives that begin with it, a
// pattern such as (^|,)x is simpler to prove things about and to search for.
#ifndef MATCH_SYNTAX_PRUNE_H
#define MATCH_SYNTAX_PRUNE_H

#include "match/syntax/tree.h"

// A copy of `node` without them, or null if it has none.
struct node *prune_text_starts(const struct node *node, struct pool *pool);

#endif
