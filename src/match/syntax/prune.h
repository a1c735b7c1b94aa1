// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Simpler forms of a pattern that do as well for some searches. They are easier to prove things
// about and to search for. Each function returns a copy of the tree, or null if it gains nothing.
#ifndef MATCH_SYNTAX_PRUNE_H
#define MATCH_SYNTAX_PRUNE_H

#include "match/syntax/tree.h"

// Past the start of the text ^ cannot match, so (^|,)x is as good as (,)x.
struct node *prune_text_starts(const struct tree *tree, struct pool *pool);

// If any match will do, .*ab+ is as good as ab.
struct node *prune_ends(const struct tree *tree, struct pool *pool);

#endif
