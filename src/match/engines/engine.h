// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What every engine is given, and what it answers.
#ifndef MATCH_ENGINES_ENGINE_H
#define MATCH_ENGINES_ENGINE_H

#include "match/text/subject.h"

struct search {
    struct subject *subject;
    size_t from;  // what the caller asked for
    size_t start; // no match starts before this; an engine may move it on
    enum want want;
    struct span *groups; // receives as much as is wanted
    size_t places;       // that PCRE2 has tried
    size_t most_places;  // that it may; 0 for no limit
};

enum verdict {
    VERDICT_NONE,
    VERDICT_FOUND,
    VERDICT_UNSURE,    // the engine may not take this text
    VERDICT_EXHAUSTED, // the work that was allowed did not suffice
    VERDICT_AMBIGUOUS, // found, but there may be other ways to set the groups; see search.c
};

#endif
