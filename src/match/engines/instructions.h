// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A regex as a program for the backtracker. Each instruction points to the one that follows it, so
// a loop is a split whose first branch leads back to itself. "(\\.|[^"])*" becomes:
//
//   1: STRING "   then 2            4: STRING \   then 5
//   2: SPLIT      to 3, or else 7   5: CHAR .     then 2
//   3: SPLIT      to 4, or else 6   6: CHAR [^"]  then 2
//                                   7: STRING "   then ACCEPT
//
// Counted repeats of anything but one character are written out as copies.
#ifndef MATCH_ENGINES_INSTRUCTIONS_H
#define MATCH_ENGINES_INSTRUCTIONS_H

#include "match/engines/word-list.h"

enum operation {
    OP_STRING,    // takes these bytes
    OP_CHAR,      // takes one character of a set
    OP_RUN,       // takes as many of them as it can, and gives back when what follows fails
    OP_IRREGULAR, // asks regex for a longer member of a set, such as the Czech "ch" or "½"
    OP_SPLIT,     // goes on at `next`, and later at `other`
    OP_WORDS,     // the same among many alternatives, which a word list picks by their beginnings
    OP_TABLE,     // takes the longest key of a table, and later the shorter ones
    OP_SAVE,      // notes the position in a slot, and undoes that if the path fails
    OP_ASSERT,    // holds if an anchor does
    OP_BACKREF,   // takes the text of a group again
    OP_PROGRESS,  // ends a repetition that may be empty; if it was, goes on at `other`
    OP_ACCEPT,
};

// What the paths from an instruction on have in common. It lets a search rule most of them out
// unseen. At either end of the text `first` does not count, so that ^ and $ can leave it empty.
struct lookahead {
    struct char_mask first; // the bytes that they can take first
    bool may_end;           // one may reach OP_ACCEPT without taking any
    bool can_always_end;    // and that whatever the text
    bool may_need_start;    // one may come to a ^ before it takes any
    // A bit for each slot that a back-reference may read before it is saved anew.
    unsigned live_slots;
    size_t shortest; // the fewest bytes that one takes
};

// Saving to this slot does no harm, and so needs no test: it is that of the match's end, which is
// set again before it is read.
enum { NO_SLOT = 1 };

// The operand of OP_CHAR, OP_RUN and OP_IRREGULAR.
struct run {
    const bool *members;  // for each byte
    struct charset *wide; // says which multibyte characters are members; null if none is
    size_t min;           // at most 1, unless it equals `max`
    size_t max;           // SIZE_MAX for no limit
    int only_gap;         // the one byte that is no member; see mask_only_gap
    int byte_after;       // the one byte that can come first after the run, or negative
    size_t backref_slot;  // that of the back-reference that takes the next character, or 0
    bool overlaps;        // a member can come first after it
    bool gives_back;      // a shorter run could lead to another match
    // In the search with this number the run has covered this stretch, and tried every end in it.
    uint64_t search_number;
    struct span tried;
};

struct instruction {
    enum operation operation;
    unsigned loop_slots; // how many are in use here; see `struct code`
    unsigned live_slots; // as in `ahead`, but after `saves`
    // Slots that get the position before the instruction runs, or NO_SLOT. This stands in for the
    // OP_SAVE of a group that every path passes just once.
    unsigned saves[2];
    struct instruction *next;
    struct lookahead ahead;
    union {
        struct slice string;
        struct run run;
        struct {
            struct instruction *other;
            bool is_loop;
        };
        struct instruction **alternatives; // of OP_WORDS
        size_t slot;                       // of OP_SAVE; for OP_BACKREF, that of the group's start
        enum anchor anchor;
        const struct word_set *keys;
    };
};

// Group n has its start in the slot 2n, and its end in the next. After the groups come the loop
// slots: a repeat of what may be empty has one for where it began and one for where its latest
// repetition did.
struct code {
    struct instruction *entry;
    size_t first_loop_slot;
    size_t slot_count;
    bool may_skip_groups; // so that they have to be UNSET at first
    bool is_row;          // only single characters repeat, and nothing is referred to
};

struct code_options {
    bool captures;     // otherwise only the groups that are referred to are saved
    bool is_irregular; // the text may have contractions or odd digits
};

// `words` is the pattern's word list, or null.
struct code *code_new(struct analysis analysis, const struct word_list *words,
                      struct code_options options, struct pool *pool);

#endif
