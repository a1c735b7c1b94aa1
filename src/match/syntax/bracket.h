// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Reading a POSIX bracket expression such as [^a-z[:digit:]], one item at a time.
#ifndef MATCH_SYNTAX_BRACKET_H
#define MATCH_SYNTAX_BRACKET_H

#include "buffer.h"

enum bracket_item_kind {
    ITEM_CHAR,
    ITEM_RANGE,
    ITEM_CLASS,       // [:name:]
    ITEM_EQUIVALENCE, // [=name=]
};

struct bracket_item {
    enum bracket_item_kind kind;
    struct slice first; // the character or the name
    struct slice last;  // of a range
    bool symbolic;      // a character was written [.name.]
};

struct bracket {
    struct slice text; // from the opening bracket on
    size_t at;
    bool negated;
    bool closed;
};

struct bracket bracket_open(struct slice text);

// False at the end. If the expression was whole, `closed` is then set and `at` is its length.
bool bracket_next(struct bracket *bracket, struct bracket_item *item);

// The length of the bracket expression that starts `text`, or 0 if it is never closed.
size_t bracket_length(struct slice text);

// The same in a Perl-style regex, where a backslash escapes; all of `text` if it is never closed.
size_t perl_bracket_length(struct slice text);

#endif
