// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which lines of a block a chain takes, and which it leaves to the other engines.
#ifndef MATCH_BLOCKS_H
#define MATCH_BLOCKS_H

#include "match/engines/chain-search.h"
#include "match/matcher.h"

// Whether the pattern is a chain, and there are enough `lines` to set up a search for.
bool block_suits_chain(struct matcher *matcher, struct slice lines, struct match_query query);

// Sets up a search of the lines from the offset `from` on.
void block_begin_chain(struct matcher *matcher, struct slice lines, size_t from,
                       struct match_query query, struct chain_search *search);

// After that search: where the lines end that the other engines have to take before the next one.
size_t block_end_chain(struct slice lines, const struct chain_search *search);

#endif
