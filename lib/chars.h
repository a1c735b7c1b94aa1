// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Characters in the user's locale. A byte that starts no valid character counts as a character
// of its own, so that any text can be walked and none is lost.
#ifndef CHARS_H
#define CHARS_H

#include <limits.h>
#include <stdint.h>
#include <wchar.h>

#include "buffer.h"

enum encoding {
    ENCODING_BYTES, // C, ISO 8859 and the like
    ENCODING_UTF8,
    ENCODING_OTHER, // EUC-JP, Shift-JIS and the like, where a trail byte may look like ASCII
};

struct locale_facts {
    enum encoding encoding;
    bool collates; // ranges follow a collation order rather than character codes
};

extern struct locale_facts locale;

// Adopts the locale that the environment names and fills in `locale`.
void chars_use_locale(void);

// The letters outside ASCII whose other case may be in it: ſ pairs with S, the Kelvin sign with k,
// and in Turkish İ with i and ı with I.
enum { DOTTED_I = 0x130, DOTLESS_I = 0x131, LONG_S = 0x17f, KELVIN_SIGN = 0x212a };

// What libc says about the characters below this is kept in tables. They include the emoji.
enum { REMEMBERED_CODES = 0x20000 };

struct character {
    wint_t code; // WEOF for an invalid byte
    size_t len;
};

// The first character of `text`, which is not empty.
struct character char_decode(struct slice text);

static inline size_t char_length(struct slice text) {
    if ((unsigned char)text.data[0] < 0x80 || locale.encoding == ENCODING_BYTES)
        return 1;
    return char_decode(text).len;
}

// The character of `text` that starts at `offset`.
static inline struct slice char_at(struct slice text, size_t offset) {
    return (struct slice){text.data + offset, char_length(slice_from(text, offset))};
}

// Appends text for a terminal: what is neither printable nor a tab is written as an escape.
void chars_append_visible(struct buffer *out, struct slice text);

// The code of the first character of `text`; in a single-byte locale, the byte.
static inline wint_t char_code(struct slice text) {
    return locale.encoding == ENCODING_BYTES ? (unsigned char)text.data[0] : char_decode(text).code;
}

enum { CASE_VARIANTS = 3 };

// Stores such a code, its upper case and its lower case.
void char_case_variants(wint_t code, wint_t variants[CASE_VARIANTS]);

// How many bytes at the start of `text` are `prefix`, if case is ignored; 0 if it does not start
// so.
size_t chars_prefix_in_any_case(struct slice text, struct slice prefix);

// Writes the character with such a code, and returns its length; 0 if the locale lacks it.
size_t char_encode(wint_t code, char target[MB_LEN_MAX]);

// Whether every byte of `text` belongs to a character.
bool chars_valid(struct slice text);

// Columns that `text` takes on a terminal; one for each character that has no width defined.
size_t chars_width(struct slice text);

static inline bool utf8_is_trail(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

// The first character of `text` read as UTF-8, whatever the locale.
static inline struct character utf8_decode(struct slice text) {
    const struct character invalid = {WEOF, 1};
    uint32_t code = (unsigned char)text.data[0];
    if (code < 0x80)
        return (struct character){code, 1};
    if (code < 0xc2 || text.len < 2 || !utf8_is_trail(text.data[1]))
        return invalid;
    code = (code & 0x3f) << 6 | (text.data[1] & 0x3f);
    if ((unsigned char)text.data[0] < 0xe0)
        return (struct character){code, 2};
    if (text.len < 3 || !utf8_is_trail(text.data[2]))
        return invalid;
    code = (code & 0x7ff) << 6 | (text.data[2] & 0x3f);
    if ((unsigned char)text.data[0] < 0xf0)
        return code < 0x800 || (code & 0xf800) == 0xd800 ? invalid : (struct character){code, 3};
    if (text.len < 4 || !utf8_is_trail(text.data[3]))
        return invalid;
    code = (code & 0xffff) << 6 | (text.data[3] & 0x3f);
    return code < 0x10000 || code > 0x10ffff ? invalid : (struct character){code, 4};
}

enum { UTF8_LONGEST = 4 };

// The last character of `text`, which is not empty.
static inline struct character utf8_decode_last(struct slice text) {
    size_t len = 1;
    while (len < text.len && len < UTF8_LONGEST && utf8_is_trail(text.data[text.len - len]))
        len++;
    const struct character character = utf8_decode(slice_from(text, text.len - len));
    return character.len == len ? character : (struct character){WEOF, 1};
}

// Writes `code` as UTF-8 and returns its length.
static inline size_t utf8_encode(uint32_t code, char *target) {
    static const unsigned char lead_bits[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t len = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = len - 1; i > 0; i--, code >>= 6)
        target[i] = (char)(0x80 | (code & 0x3f));
    target[0] = (char)(lead_bits[len] | code);
    return len;
}

static inline bool ascii_is_digit(int byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool ascii_is_letter(int byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static inline bool ascii_is_word(int byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '_';
}

static inline bool ascii_is_printable(int byte) {
    return byte >= ' ' && byte <= '~';
}

static inline unsigned char ascii_lower(unsigned char byte) {
    return byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte;
}

// The letter of the C escape for `byte`, such as 'n' for a newline, or 0 if it has none.
char ascii_escape_letter(char byte);

#endif
