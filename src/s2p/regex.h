// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Regexes and the s command in Perl.
#ifndef S2P_REGEX_H
#define S2P_REGEX_H

#include "s2p/generator.h"

// Declares the Perl-style regexes, and warns of the others where Perl may match differently.
void emit_regex_declarations(struct generator *generator);

// An expression that is true if the pattern space matches.
void emit_match(struct generator *generator, const struct regex *regex);

// An expression that substitutes, and is true if it did.
void emit_substitution(struct generator *generator, const struct substitution *substitution);

#endif
