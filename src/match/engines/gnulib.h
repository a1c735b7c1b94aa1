// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// gnulib's two engines, used as GNU sed uses them: dfa is asked first, and only if it sees a match
// does regex look for it. They are slow, but know every encoding and collation. On some patterns
// and texts they are wrong, so each function here first asks gnulib_may_take, or does only what is
// safe without that.
#ifndef MATCH_ENGINES_GNULIB_H
#define MATCH_ENGINES_GNULIB_H

#include "match/engines/dfa.h"

// What is known of a pattern once it has been read. It never changes.
struct gnulib_pattern {
    struct gnulib_source source;
    const struct tree *tree;
    bool is_trusted;     // to find the matches that POSIX defines; see trust.h
    bool may_set_groups; // in a match that another engine has found, without crashing or hanging
};

struct gnulib_pattern gnulib_pattern_new(const struct tree *tree);

// The time and memory that regex needs to compile grow with the square of this.
enum { MOST_OPTIONAL_COPIES = 5000 };

// Set the first two members and zero the rest. Compiling happens on first use.
struct gnulib {
    const struct gnulib_pattern *pattern;
    struct alphabet *alphabet;
    struct dfa *dfa;
    bool looked_for_dfa;
    regex_t *compiled[2]; // without and with the tracking of groups
    regoff_t *offsets;
};

// Whether its answer is the right one: because it is trusted with this pattern and text, or because
// nothing else can read them.
bool gnulib_may_take(const struct gnulib *gnulib, struct subject *subject);

// Whether GNU sed would find no match because dfa, which it asks first, sees none. In en_US dfa
// sees no [0-9] in "½", although regex would; see alphabet.c.
bool gnulib_vetoes(struct gnulib *gnulib, const struct search *search);

// Finds the leftmost longest match, if it may take the text, and may set the groups where they are
// wanted.
enum verdict gnulib_search(struct gnulib *gnulib, const struct search *search);

// Finds the groups for the match that another engine has left in `search`. False if regex is not
// safe to run, or does not see that match. Unless gnulib_may_take holds, the groups may be wrong,
// and the caller has to check them.
bool gnulib_find_groups(struct gnulib *gnulib, const struct search *search, struct span *groups);

void gnulib_release(struct gnulib *gnulib);

#endif
