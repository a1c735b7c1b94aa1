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

struct regex_spec {
    struct slice pattern; // outlives the matcher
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
    size_t from; // where the next search starts
    size_t count;
    struct span matches[BATCH_ROOM];
    struct span lines[BATCH_ROOM]; // for a search by lines: each match's, without the delimiter
};

struct regex_error {
    struct buffer message;
    size_t offset; // in the pattern, or UNSET
    bool from_dfa;
};

#endif
