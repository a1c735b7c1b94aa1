// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Asking PCRE2 which characters one atom of a Perl-style pattern takes, such as \d or [^\s,].
#ifndef MATCH_SYNTAX_PERL_ATOM_H
#define MATCH_SYNTAX_PERL_ATOM_H

#include "chars.h"
#include "match/spec.h"

struct perl_atom;

// The pattern of `spec` is the atom, taken from one that PCRE2 has accepted.
struct perl_atom *perl_atom_new(const struct regex_spec *spec);

bool perl_atom_takes(const struct perl_atom *atom, wint_t code);

// Whether the atom with this text names only ASCII characters, as [^a-z] does and \w does not.
bool perl_atom_names_only_ascii(struct slice text);

void perl_atom_free(struct perl_atom *atom);

#endif
