// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Where PCRE2 would read a Perl-style pattern in another way than sed does.
#ifndef MATCH_SYNTAX_PERL_ADAPT_H
#define MATCH_SYNTAX_PERL_ADAPT_H

#include "match/spec.h"

// Appends the pattern as PCRE2 has to be given it, which differs in two cases:
// - In its Unicode mode, before 10.45, it takes [:upper:] and [:lower:] at their word even where
//   case is ignored, unlike Perl and unlike its own mode for bytes.
// - Under -z and the M flag it is told that NUL is the newline, for the sake of ^ and $. But a dot
//   and a comment still have to end at a real one.
void perl_adapt(const struct regex_spec *spec, bool utf, struct buffer *out);

// The string of a callout for a table is this and three numbers: the offset of the table's dot in
// the pattern, and the least and the most characters that the key may have.
#define PERL_KEY_CALLOUT "keys:"

#endif
