// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/text/subject.h"

#include "minmax.h"

void subject_examine(struct subject *subject, struct alphabet *alphabet) {
    const struct slice text = subject->text;
    size_t start = subject->examined;
    // A contraction may begin in what has been examined.
    if (start > 0 && (alphabet->watched & TEXT_CONTRACTED) &&
        contractions_have_pair_in(alphabet_contractions(alphabet),
                                  slice_range(text, start - 1, start + 1)))
        subject->traits |= TEXT_LATIN_CONTRACTION;
    if (!(subject->traits & TEXT_INVALID))
        subject->fragment = (struct span){0, 0};
    subject->traits |= alphabet_examine(alphabet, slice_from(text, start));
    subject->examined = text.len;
}

void subject_edited_slowly(struct subject *subject, struct slice text, size_t kept) {
    subject->text = text;
    subject->may_have_lost_traits = subject->traits != 0;
    // The edit may have split a character or completed one.
    while (kept > 0 && locale.encoding == ENCODING_UTF8 && slice_at(text, kept - 1) >= 0x80)
        if (!utf8_is_trail(text.data[--kept]))
            break;
    subject->examined = MIN(subject->examined, kept);
    for (unsigned i = 0; i < subject->resume_count; i++)
        subject->resume_points[i].end = MIN(subject->resume_points[i].end, kept);
    if (subject->traits & TEXT_INVALID) {
        struct span *fragment = &subject->fragment;
        *fragment = kept < fragment->start
                        ? (struct span){0, 0}
                        : (struct span){fragment->start, MIN(fragment->end, kept)};
    }
}

void subject_drop_front(struct subject *subject, size_t count) {
    struct slice rest = slice_from(subject->text, count);
    bool split = rest.len > 0 && utf8_is_trail(rest.data[0]);
    if (subject->examined <= count || split) {
        subject_set(subject, rest);
        return;
    }
    subject->text = rest;
    subject->may_have_lost_traits = subject->traits != 0;
    subject->examined -= count;
    subject->resume_count = 0;
    struct span *fragment = &subject->fragment;
    *fragment = (struct span){fragment->start - MIN(fragment->start, count),
                              fragment->end - MIN(fragment->end, count)};
}

// The start of the valid character that has the byte at `at`, or UNSET.
static size_t character_around(struct slice text, size_t at) {
    size_t lead = at;
    while (lead > 0 && at - lead < UTF8_LONGEST - 1 && utf8_is_trail(text.data[lead]))
        lead--;
    const struct character character = utf8_decode(slice_from(text, lead));
    return character.code != WEOF && lead + character.len > at ? lead : UNSET;
}

bool utf8_is_inside_character(struct slice text, size_t at) {
    return at < text.len && utf8_is_trail(text.data[at]) && character_around(text, at) != UNSET;
}

static size_t end_of_valid(struct slice text, size_t at) {
    while (at < text.len) {
        const struct character character = utf8_decode(slice_from(text, at));
        if (character.code == WEOF)
            break;
        at += character.len > 1 ? character.len : scan_non_ascii(slice_from(text, at));
    }
    return at;
}

static size_t start_of_valid(struct slice text, size_t at) {
    for (size_t start; at > 0; at = start)
        if ((start = slice_at(text, at - 1) < 0x80 ? at - 1 : character_around(text, at - 1)) ==
            UNSET)
            break;
    return at;
}

struct span subject_fragment(struct subject *subject, size_t at) {
    struct span *known = &subject->fragment;
    known->end = end_of_valid(subject->text, known->end);
    if (at < known->start || at > known->end)
        *known = (struct span){start_of_valid(subject->text, at), end_of_valid(subject->text, at)};
    return *known;
}
