// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The text that a regex is matched against, with what has been learnt about it so far. Whoever
// changes the text says how, so that a growing pattern space is not examined again and again.
#ifndef MATCH_TEXT_SUBJECT_H
#define MATCH_TEXT_SUBJECT_H

#include "match/spec.h"
#include "match/text/alphabet.h"
#include "tuning.h"

// No match of `matcher` lies wholly before `end`.
struct resume_point {
    const struct matcher *matcher;
    size_t end;
};

enum { RESUME_POINTS = 4 };

struct subject {
    struct slice text; // padded; engines may briefly borrow the byte after it
    size_t examined;   // `traits` describes this many bytes
    unsigned traits;
    bool may_have_lost_traits; // by an edit
    unsigned resume_count;
    struct span fragment; // the known part of the one last asked for, if the text is invalid
    struct resume_point resume_points[RESUME_POINTS];
};

static inline void subject_set(struct subject *subject, struct slice text) {
    subject->text = text;
    subject->examined = 0;
    subject->traits = 0;
    subject->may_have_lost_traits = false;
    subject->resume_count = 0;
}

void subject_edited_slowly(struct subject *subject, struct slice text, size_t kept);

// The text is now `text`, of which the first `kept` bytes are as they were. Appending after a
// line delimiter needs no call.
static inline void subject_edited(struct subject *subject, struct slice text, size_t kept) {
    if (text.len <= PADDING && !tuning.eager)
        subject_set(subject, text); // there is next to nothing to learn again
    else
        subject_edited_slowly(subject, text, kept);
}

// Removes the first `count` bytes, which are whole characters.
void subject_drop_front(struct subject *subject, size_t count);

void subject_examine(struct subject *subject, struct alphabet *alphabet);

// A set of `enum text_trait`. After an edit it may name some that the text has lost.
static inline unsigned subject_traits(struct subject *subject, struct alphabet *alphabet) {
    if (subject->examined < subject->text.len &&
        (locale.encoding != ENCODING_BYTES || alphabet->watched))
        subject_examine(subject, alphabet);
    return subject->traits;
}

// Whether the text as it is now has one of `traits`. Use this where the answer changes a result.
static inline bool subject_has(struct subject *subject, struct alphabet *alphabet,
                               unsigned traits) {
    if (!traits || !(subject_traits(subject, alphabet) & traits))
        return false;
    if (subject->may_have_lost_traits) {
        subject->examined = subject->traits = 0;
        subject->may_have_lost_traits = false;
    }
    return subject_traits(subject, alphabet) & traits;
}

// For a text with TEXT_INVALID: the longest stretch of valid UTF-8 around the offset `at`. No
// match takes an invalid byte, so each fragment can be searched alone.
struct span subject_fragment(struct subject *subject, size_t at);

// Whether the offset `at` falls between two bytes of a valid UTF-8 character.
bool utf8_is_inside_character(struct slice text, size_t at);

#endif
