// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// gnulib regex as an engine. It is slow, but it knows every encoding and collation.
#ifndef MATCH_ENGINES_GNULIB_H
#define MATCH_ENGINES_GNULIB_H

#include "match/engines/engine.h"
#include "match/syntax/regcomp.h"

// Set the first two members and zero the rest. Compiling happens on first use.
struct gnulib_regex {
    const struct gnulib_source *source;
    bool well_behaved;    // what it finds does not depend on whether groups are asked for
    regex_t *compiled[2]; // without and with the tracking of groups
    regoff_t *offsets;
    bool has_looped;
};

// Finds the leftmost longest match.
enum verdict gnulib_regex_search(struct gnulib_regex *regex, const struct search *search);

// Finds the groups for the match that another engine has left in `search`. False if regex does not
// see that match, or goes round in circles.
bool gnulib_regex_find_groups(struct gnulib_regex *regex, const struct search *search,
                              struct span *groups);

void gnulib_regex_free(struct gnulib_regex *regex);

#endif
