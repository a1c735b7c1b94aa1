// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/text/alphabet.h"

#include <stdlib.h>
#include <wctype.h>

#include "minmax.h"
#include "xalloc.h"

struct known_characters {
    // The characters that start in one of these ways are valid, and have no trait but TEXT_WIDE.
    struct utf8_starts ordinary;
    uint8_t traits[REMEMBERED_CODES]; // 0 for a character that has not been met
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

void alphabet_watch(struct alphabet *alphabet, unsigned traits) {
    if (!(traits & ~alphabet->watched))
        return;
    alphabet->watched |= traits;
    if (traits & TEXT_ODD_DIGIT)
        alphabet->digits_come_first = strcoll("9", "a") < 0;
    free(alphabet->known);
    alphabet->known = NULL;
}

// The watched contractions that some of the 64 codes around `code` continue; `bits` says which.
static unsigned contractions_by(const struct alphabet *alphabet, wint_t code, uint64_t bits) {
    const size_t word = code / 64 % MARK_WORDS;
    if (!(alphabet->watched & TEXT_CONTRACTED))
        return 0;
    return alphabet->watched &
           ((alphabet->contractions->latin_marks[word] & bits ? TEXT_LATIN_CONTRACTION : 0) |
            (alphabet->contractions->other_marks[word] & bits ? TEXT_OTHER_CONTRACTION : 0));
}

// GNU oddity: where the locale collates, gnulib's regex counts characters such as "½" in [0-9], and
// its dfa does not. GNU sed asks both, so such a character matches only in a text that would match
// without it. This finds those characters.
static bool is_odd_digit(struct alphabet *alphabet, wint_t code) {
    // Most letters are ruled out more quickly, by sorting after "a". In Czech the digits do too.
    if (alphabet->digits_come_first && code > UCHAR_MAX && iswalpha(code) &&
        wcscoll((wchar_t[]){(wchar_t)code, 0}, L"a") > 0)
        return false;
    if (!alphabet->has_digit_range && regcomp(&alphabet->digit_range, "[0-9]", REG_NOSUB) != 0)
        xalloc_die();
    alphabet->has_digit_range = true;
    char bytes[MB_LEN_MAX + 1];
    bytes[char_encode(code, bytes)] = '\0';
    return regexec(&alphabet->digit_range, bytes, 0, NULL, 0) == 0;
}

// The character is not ASCII. In a single-byte locale its code is the byte.
static unsigned ask_about(struct alphabet *alphabet, struct character character) {
    const wint_t code = character.code;
    unsigned traits = TEXT_WIDE | contractions_by(alphabet, code, UINT64_C(1) << code % 64);
    if ((alphabet->watched & TEXT_ODD_DIGIT) && is_odd_digit(alphabet, code))
        traits |= TEXT_ODD_DIGIT;
    if ((alphabet->watched & TEXT_UNEVEN_CASE) && character.len > 1 &&
        utf8_encode(towupper(code), (char[UTF8_LONGEST]){0}) != character.len)
        traits |= TEXT_UNEVEN_CASE;
    return traits;
}

// The first two of three bytes stand for 64 characters, and libc is not asked about all of those.
static bool is_start_ordinary(const struct alphabet *alphabet, struct character character,
                              unsigned traits) {
    if (character.len != 3)
        return character.len == 2 && traits == TEXT_WIDE;
    return !(alphabet->watched & (TEXT_ODD_DIGIT | TEXT_UNEVEN_CASE)) &&
           !contractions_by(alphabet, character.code, UINT64_MAX);
}

static unsigned add_character(struct alphabet *alphabet, const char *bytes,
                              struct character character) {
    const unsigned traits = ask_about(alphabet, character);
    if (character.code < REMEMBERED_CODES)
        alphabet->known->traits[character.code] = (uint8_t)traits;
    if (is_start_ordinary(alphabet, character, traits))
        alphabet->known->ordinary.has[utf8_start_index(bytes)] = true;
    return traits;
}

static inline unsigned traits_of(struct alphabet *alphabet, const char *bytes,
                                 struct character character) {
    const unsigned known =
        character.code < REMEMBERED_CODES ? alphabet->known->traits[character.code] : 0;
    return known ? known : add_character(alphabet, bytes, character);
}

// `text` starts with a byte that is not ASCII.
static unsigned examine_stretch(struct alphabet *alphabet, struct slice text) {
    if (scan_utf8_within(text, &alphabet->known->ordinary))
        return TEXT_WIDE;
    unsigned traits = 0;
    for (size_t at = 0; at < text.len;) {
        const struct slice rest = slice_from(text, at);
        const struct character character = utf8_decode(rest);
        // A single blank between two words is not worth a scan.
        at += character.code < 0x80 && slice_at(rest, 1) < 0x80 ? scan_non_ascii(rest)
                                                                : character.len;
        if (character.code == WEOF)
            traits |= utf8_is_non_unicode(rest) ? TEXT_INVALID | TEXT_NON_UNICODE : TEXT_INVALID;
        else if (character.code >= 0x80)
            traits |= traits_of(alphabet, rest.data, character);
    }
    return traits;
}

// One unusual character makes the vector scan fail, so that is given a stretch at a time.
static unsigned examine_utf8(struct alphabet *alphabet, struct slice text) {
    enum { STRETCH = 1024 };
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

static unsigned examine_bytes(struct alphabet *alphabet, struct slice text) {
    unsigned traits = 0;
    for (const char *byte = text.data; alphabet->watched && byte < text.data + text.len; byte++)
        if ((unsigned char)*byte >= 0x80)
            traits |= traits_of(alphabet, byte, (struct character){(unsigned char)*byte, 1});
    return traits & ~(unsigned)TEXT_WIDE;
}

unsigned alphabet_examine(struct alphabet *alphabet, struct slice text) {
    unsigned traits = 0;
    if ((alphabet->watched & TEXT_CONTRACTED) &&
        contractions_have_pair_in(alphabet_contractions(alphabet), text))
        traits = TEXT_LATIN_CONTRACTION;
    text = slice_from(text, scan_non_ascii(text));
    if (text.len == 0)
        return traits;
    if (locale.encoding == ENCODING_OTHER)
        return traits | TEXT_FOREIGN;
    if (!alphabet->known)
        alphabet->known = xzalloc(sizeof *alphabet->known);
    return traits | (locale.encoding == ENCODING_UTF8 ? examine_utf8(alphabet, text)
                                                      : examine_bytes(alphabet, text));
}

void alphabet_free(struct alphabet *alphabet) {
    if (alphabet->has_digit_range)
        regfree(&alphabet->digit_range);
    free(alphabet->known);
    free(alphabet->contractions);
}
