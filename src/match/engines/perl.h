// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The engine of -R: Perl-style patterns, given to PCRE2 as they are.
#ifndef MATCH_ENGINES_PERL_H
#define MATCH_ENGINES_PERL_H

#include "match/engines/engine.h"
#include "match/engines/prefilter.h"

// Memory that serves every pattern of one thread. The first perl_new allocates it.
struct pcre_scratch;

void pcre_scratch_free(struct pcre_scratch *scratch);

struct perl;

// Null if the pattern is invalid.
struct perl *perl_new(const struct regex_spec *spec, struct pcre_scratch **scratch,
                      struct alphabet *alphabet, struct regex_error *error);

size_t perl_group_count(const struct perl *perl);

// UNSET unless exactly one group has that name.
size_t perl_group_number(const struct perl *perl, const char *name);

// What PCRE2 can say of where matches start. This is for a pattern that has no tree.
struct prefilter perl_study_prefilter(struct perl *perl);

// With `is_last_resort`, reaching one of PCRE2's limits ends the program with a message. Without it
// the limits are much lower, and reaching one gives VERDICT_EXHAUSTED.
enum verdict perl_search(struct perl *perl, const struct prefilter *prefilter,
                         struct search *search, bool is_last_resort);

void perl_free(struct perl *perl);

#endif
