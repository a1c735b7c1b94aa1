// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Rewriting a Perl-style pattern for PCRE2.
#ifndef MATCH_SYNTAX_PERL_ADAPT_H
#define MATCH_SYNTAX_PERL_ADAPT_H

#include "match/syntax/tree.h"

// Appends the pattern as PCRE2 has to be given it, which differs in two cases:
// - In its Unicode mode, before 10.45, it takes [:upper:] and [:lower:] at their word even where
//   case is ignored, unlike Perl and unlike its own mode for bytes.
// - Under -z and the M flag it is told that NUL is the newline, for the sake of ^ and $. But a dot
//   and a comment still have to end at a real one.
void perl_adapt(const struct regex_spec *spec, bool utf, struct buffer *out);

// Appends the pattern with its long choices of words factored; see factor.h.
void perl_factor_words(const struct tree *tree, struct buffer *out);

#endif
