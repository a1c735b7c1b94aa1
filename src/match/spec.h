// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The terms that every engine shares: what a regex is, and what a search gives back.
#ifndef MATCH_SPEC_H
#define MATCH_SPEC_H

#include <stdint.h>

#include "buffer.h"

enum dialect { DIALECT_BASIC, DIALECT_EXTENDED, DIALECT_PERL };

enum conformance {
    CONFORM_GNU,
    CONFORM_CORRECT, // POSIXLY_CORRECT: no extension that contradicts POSIX
    CONFORM_POSIX,   // --posix: no extension at all
};

// A dot in the pattern that stands for any key of a table; the longest is tried first.
struct table_use {
    size_t offset;
    const struct word_set *keys;
    const struct table_use *next;
};

struct regex_spec {
    struct slice pattern;           // outlives the matcher
    const struct table_use *tables; // null if it has none
    enum dialect dialect;
    enum conformance conformance;
    bool ignore_case;
    bool multiline;
    bool dot_all;         // Perl only
    bool free_spacing;    // Perl only
    bool minimal_repeats; // extended only: a ? after a repeat makes it minimal
    bool contiguous;      // a match must start where the search does
    // Whether -z was given before the script, and whether it was given at all. Only multiline
    // patterns care.
    bool written_for_nul;
    bool nul_lines;
    bool substitutes; // will be asked for more than WANT_EXISTS
};

// The keys that the character of the pattern at `place` stands for, or null.
static inline const struct word_set *spec_keys_at(const struct regex_spec *spec,
                                                  const char *place) {
    const struct table_use *use = spec->tables;
    while (use && spec->pattern.data + use->offset != place)
        use = use->next;
    return use ? use->keys : NULL;
}

enum want {
    WANT_EXISTS, // is there a match?
    WANT_SPAN,   // where is it?
    WANT_GROUPS, // and where is each group?
};

// Offsets into the subject. Both are UNSET for a group that took no part.
struct span {
    size_t start;
    size_t end;
};

#define UNSET SIZE_MAX

// Many matches at once, which spares simple patterns the cost of a call for each.
enum { BATCH_ROOM = 256 };

struct batch {
    size_t count;
    size_t stride;            // spans for each match: its own, and those of its groups if wanted
    const struct span *spans; // in `room`, unless one match has more groups than that holds
    struct span room[BATCH_ROOM];
};

// Which matches of a text are wanted, as the flags of an s command say it.
struct match_query {
    enum want want;
    uintmax_t first; // the matches before this one are passed over; they count from 1
    bool global;     // all the later ones are wanted too
};

struct regex_error {
    struct buffer message;
    size_t offset; // in the pattern, or UNSET
    bool from_dfa;
};

#endif
