// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Past the start of the text ^ cannot match, so there (^|,)x is as good as (,)x. The simpler form
// is easier to prove things about and to search for.
#ifndef MATCH_SYNTAX_PRUNE_H
#define MATCH_SYNTAX_PRUNE_H

#include "match/syntax/tree.h"

// A copy of the tree without the alternatives that need ^, or null if it has none.
struct node *prune_text_starts(const struct tree *tree, struct pool *pool);

#endif
