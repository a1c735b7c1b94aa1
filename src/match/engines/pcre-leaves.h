// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The characters, sets and anchors of a basic or extended regex in PCRE2's syntax. What a set holds
// is always what gnulib regex says, so PCRE2's own idea of classes and case is never used.
#ifndef MATCH_ENGINES_PCRE_LEAVES_H
#define MATCH_ENGINES_PCRE_LEAVES_H

#include "idx.h"
#include "match/syntax/analysis.h"

// A pattern is written in one of these forms, for a kind of text. All give the same answers.
enum pcre_form {
    FORM_BYTES,     // every character is one byte, or the pattern cannot tell
    FORM_FRAGMENTS, // the same among invalid bytes, so the edges of words are asked of a callout
    FORM_CALLOUTS,  // for UTF-8: a callout also says whether a wide character is in a set
    FORM_LISTED,    // quicker: each set lists its members, in the alphabet as it is now
    FORM_COLLATED,  // as FORM_CALLOUTS, and a set may take a contraction as one member
    FORM_COUNT,
};

static inline bool form_is_utf(enum pcre_form form) {
    return form >= FORM_CALLOUTS && locale.encoding == ENCODING_UTF8;
}

// A place where PCRE2 calls back, and goes on or turns back by the answer; see callouts.h.
struct callout {
    enum callout_kind {
        CALLOUT_END,               // a way to match is complete
        CALLOUT_MEMO,              // has the search been here before?
        CALLOUT_MEMBER,            // is the character just taken in `set`?
        CALLOUT_WORD_EDGE,         // does the anchor `number` hold?
        CALLOUT_CONTRACTION_START, // does one that is in `set` start here?
        CALLOUT_CONTRACTION_END,   // does it end here?
        CALLOUT_PROGRESS,          // may a repetition end here? The group `number` marks its start
        CALLOUT_WORD_START,        // does a word of the list start here?
        CALLOUT_WORD_END,          // is the text from the mark `number` on such a word?
    } kind;
    struct charset *set;
    size_t number;
    size_t loop_start; // for CALLOUT_PROGRESS: the group that marks the start of the whole loop
    // For CALLOUT_MEMO, with a bit for each group that a back-reference names. `open_groups` are
    // those that the callout stands inside. `overwritten_groups` are the same, and the group that
    // starts right after it: the text that these held before no longer matters.
    unsigned open_groups;
    unsigned overwritten_groups;
};

// The text of a pattern, and what its callouts mean.
struct pcre_source {
    struct buffer text;
    struct callout *callouts;
    size_t callout_count;
    idx_t callout_room;
};

// A callout's number is a byte, so one with a higher number has it as its string.
enum { LAST_NUMBERED_CALLOUT = 255 };

void pcre_write_callout(struct pcre_source *out, struct callout callout);

// What a pattern has to know about the text.
struct text_needs {
    bool width;    // where multibyte characters begin and end; otherwise bytes will do
    bool alphabet; // which of them are in its sets
};

struct text_needs text_needs_of(struct analysis analysis);

// A character or set comes out as one unit that can be repeated. The options DOTALL and
// DOLLAR_ENDONLY are assumed.
void pcre_write_leaf(struct pcre_source *out, struct analysis analysis, enum pcre_form form,
                     const struct node *leaf);

#endif
