// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Searching the lines ahead for the first that a regex has to see. What has been searched is
// remembered, so that no line is searched twice.
#ifndef BULK_NEXT_MATCH_H
#define BULK_NEXT_MATCH_H

#include "exec/input.h"
#include "match/matcher.h"

// All zeros at first. The positions are the reader's.
struct next_match {
    size_t reader_count;   // says which reader
    uintmax_t clear_until; // nothing was found before this
    bool found;            // something was, there
};

// `lines` are the next of the input. Returns those before the first in which the regex may match.
struct slice lines_before_match(struct next_match *known, const struct input *input,
                                struct slice lines, struct matcher *matcher);

// How much of `text`, which starts at the position `here`, is free of the regex's literals.
size_t bytes_before_literal(struct next_match *known, const struct input *input, struct slice text,
                            uintmax_t here, struct matcher *matcher);

#endif
