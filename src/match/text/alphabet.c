// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/text/alphabet.h"

#include <stdlib.h>
#include <wctype.h>

#include "match/text/odd-digits.h"
#include "minmax.h"
#include "xalloc.h"

struct alphabet_pages {
    // Nearly all text is made of characters that start like one met before, which says that they
    // are valid, and have no other trait.
    struct utf8_starts ordinary;
    uint8_t sightings[sizeof(struct utf8_starts)]; // of the others
};

const struct contractions *alphabet_contractions(struct alphabet *alphabet) {
    if (!alphabet->contractions)
        alphabet->contractions = contractions_load();
    return alphabet->contractions;
}

bool utf8_is_non_unicode(struct slice text) {
    const int lead = slice_at(text, 0);
    if (lead != 0xed && (lead < 0xf4 || lead > 0xfd))
        return false;
    const size_t len = 3U + (lead >= 0xf0) + (lead >= 0xf8) + (lead >= 0xfc);
    for (size_t at = 1; at < len; at++)
        if (at >= text.len || !utf8_is_trail(text.data[at]))
            return false;
    return utf8_decode(text).code == WEOF;
}

void alphabet_watch_digits(struct alphabet *alphabet) {
    if (alphabet->odd_digits)
        return;
    alphabet->odd_digits = odd_digits_new();
    if (alphabet->pages) {
        alphabet->pages->ordinary = (struct utf8_starts){0};
        memset(alphabet->pages->sightings, 0, sizeof alphabet->pages->sightings);
    }
}

// `code` is not ASCII. In a single-byte locale it is the byte.
static unsigned collation_of(const struct alphabet *alphabet, wint_t code) {
    if (!locale.collates)
        return 0;
    return (contractions_have_mark(alphabet->contractions, code) ? TEXT_CONTRACTED : 0) |
           (alphabet->odd_digits && is_odd_digit(alphabet->odd_digits, code) ? TEXT_ODD_DIGIT : 0);
}

static unsigned traits_of_character(const struct alphabet *alphabet, wint_t code, size_t len) {
    const bool is_uneven = utf8_encode(towupper(code), (char[UTF8_LONGEST]){0}) != len;
    return TEXT_WIDE | collation_of(alphabet, code) | (is_uneven ? TEXT_UNEVEN_CASE : 0);
}

// The first two of three bytes stand for 64 codes.
static bool are_all_plain(const struct alphabet *alphabet, struct character character) {
    const wint_t count = character.len == 2 ? 1 : 64;
    const wint_t first = character.code - character.code % count;
    for (wint_t code = first; code < first + count; code++)
        if (traits_of_character(alphabet, code, character.len) != TEXT_WIDE)
            return false;
    return true;
}

static unsigned add_character(struct alphabet *alphabet, const char *bytes,
                              struct character character) {
    struct alphabet_pages *pages = alphabet->pages;
    const size_t start = utf8_start_index(bytes);
    if (pages->ordinary.has[start])
        return TEXT_WIDE;
    // Looking at all 64 characters that start alike pays only if they keep coming.
    enum { SIGHTINGS = 8 };
    if (character.len < UTF8_LONGEST && pages->sightings[start] < SIGHTINGS &&
        ++pages->sightings[start] == SIGHTINGS)
        pages->ordinary.has[start] = are_all_plain(alphabet, character);
    return traits_of_character(alphabet, character.code, character.len);
}

// `text` starts with a byte that is not ASCII.
static unsigned examine_stretch(struct alphabet *alphabet, struct slice text) {
    if (scan_utf8_within(text, &alphabet->pages->ordinary))
        return TEXT_WIDE;
    unsigned traits = 0;
    for (size_t at = 0; at < text.len;) {
        const struct slice rest = slice_from(text, at);
        const struct character character = utf8_decode(rest);
        at += character.code < 0x80 ? scan_non_ascii(rest) : character.len;
        if (character.code == WEOF)
            traits |= utf8_is_non_unicode(rest) ? TEXT_INVALID | TEXT_NON_UNICODE : TEXT_INVALID;
        else if (character.code >= 0x80)
            traits |= add_character(alphabet, rest.data, character);
    }
    return traits;
}

// One unusual character makes the vector scan fail, so that is given a stretch at a time.
static unsigned examine_utf8(struct alphabet *alphabet, struct slice text) {
    enum { STRETCH = 1024 };
    if (!alphabet->pages)
        alphabet->pages = xzalloc(sizeof *alphabet->pages);
    unsigned traits = 0;
    while (text.len > 0) {
        size_t len = MIN(text.len, STRETCH);
        while (len < text.len && utf8_is_trail(text.data[len]))
            len++;
        traits |= examine_stretch(alphabet, slice_range(text, 0, len));
        text = slice_from(text, len);
        text = slice_from(text, scan_non_ascii(text));
    }
    return traits;
}

static unsigned examine_bytes(const struct alphabet *alphabet, struct slice text) {
    unsigned traits = 0;
    for (size_t at = 0; locale.collates && at < text.len; at++)
        if (slice_at(text, at) >= 0x80)
            traits |= collation_of(alphabet, (unsigned char)text.data[at]);
    return traits;
}

unsigned alphabet_examine(struct alphabet *alphabet, struct slice text) {
    unsigned traits = 0;
    if (locale.collates && contractions_have_pair_in(alphabet_contractions(alphabet), text))
        traits = TEXT_CONTRACTED;
    text = slice_from(text, scan_non_ascii(text));
    if (text.len == 0)
        return traits;
    if (locale.encoding == ENCODING_OTHER)
        return traits | TEXT_FOREIGN;
    return traits | (locale.encoding == ENCODING_UTF8 ? examine_utf8(alphabet, text)
                                                      : examine_bytes(alphabet, text));
}

void alphabet_free(struct alphabet *alphabet) {
    odd_digits_free(alphabet->odd_digits);
    free(alphabet->pages);
    free(alphabet->contractions);
}
