// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Writing a long choice of words with their common beginnings factored out, as ca(?:r|t)|dog for
// car|dog|cat. PCRE2 then tries a few letters at each place, instead of every word.
#ifndef MATCH_SYNTAX_FACTOR_H
#define MATCH_SYNTAX_FACTOR_H

#include "match/syntax/translate.h"

// Whether `node` is such a choice.
bool is_worth_factoring(const struct tree *tree, const struct node *node);

// Writes it without parentheses around the whole; `write_leaf` gets each piece of each alternative.
// Those that can match the same text are still tried in the same order.
void write_factored(const struct translation *translation, const struct tree *tree,
                    const struct node *choice);

// Appends a Perl-style pattern, with its long choices of words factored.
void perl_factor_words(const struct tree *tree, struct buffer *out);

#endif
