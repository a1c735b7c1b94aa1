// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The engine of -R: Perl-style patterns, given to PCRE2 as they are.
#ifndef MATCH_ENGINES_PERL_H
#define MATCH_ENGINES_PERL_H

#include "match/engines/engine.h"

struct pcre_scratch;
struct perl;
struct required;

// Null if the pattern is invalid.
struct perl *perl_new(const struct regex_spec *spec, struct pcre_scratch *scratch,
                      struct alphabet *alphabet, struct regex_error *error);

size_t perl_group_count(const struct perl *perl);

// UNSET unless exactly one group has that name.
size_t perl_group_number(const struct perl *perl, const char *name);

// A string that every match contains, or null.
const struct required *perl_required_literal(struct perl *perl);

// Exits with a message if PCRE2 reaches one of its limits.
enum verdict perl_search(struct perl *perl, struct search *search);

void perl_free(struct perl *perl);

#endif
