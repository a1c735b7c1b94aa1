// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The characters, sets and anchors of a basic or extended regex in PCRE2's syntax. Every set is
// written out as the characters that gnulib regex says it holds, so PCRE2's own idea of classes
// and case is never used.
#ifndef MATCH_ENGINES_PCRE_LEAVES_H
#define MATCH_ENGINES_PCRE_LEAVES_H

#include "match/syntax/analysis.h"

// The callouts that have a fixed meaning. Higher numbers are branch points.
enum {
    CALLOUT_END = 1,     // a way to match is complete
    CALLOUT_WORD_BEFORE, // succeeds if the invalid byte before the fragment counts as a letter
    CALLOUT_WORD_AFTER,
    FIRST_BRANCH_CALLOUT,
};

// The kind of text that a pattern is written for.
struct pcre_text {
    bool wide;      // for PCRE2's UTF mode, and for the alphabet as it is now
    bool fragments; // word edges may lie beside invalid bytes
};

// What a pattern has to know about the text.
struct text_needs {
    bool width;        // where multibyte characters begin and end; otherwise bytes will do
    bool alphabet;     // which of them may occur
    bool contractions; // that there are none
};

struct text_needs text_needs_of(struct analysis analysis);

// A character or set comes out as one unit that can be repeated. The options DOTALL and
// DOLLAR_ENDONLY are assumed.
void pcre_write_leaf(struct buffer *out, struct analysis analysis, struct pcre_text text,
                     const struct node *leaf);

#endif
