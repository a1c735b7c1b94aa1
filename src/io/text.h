// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The encodings that people save documents in. Inside the program all of them are UTF-8.
#ifndef IO_TEXT_H
#define IO_TEXT_H

#include <stdint.h>

#include "buffer.h"

enum text_encoding { TEXT_8BIT, TEXT_UTF16LE, TEXT_UTF16BE, TEXT_UTF32 };

#define TEXT_UTF8_MARK "\xef\xbb\xbf"

struct text_form {
    enum text_encoding encoding;
    bool marked; // starts with a byte-order mark
};

// When 8-bit text has to be valid UTF-8.
enum text_check { CHECK_NEVER, CHECK_IF_MARKED, CHECK_ALWAYS };

// Set the first two members and zero the rest.
struct decoder {
    enum text_check check;
    bool guess_utf16; // from the zero bytes of ASCII characters, when there is no mark
    bool detected;
    bool failed;
    struct text_form form;
    struct buffer pending; // the start of a character
    uintmax_t offset;      // of the first byte not yet decoded
    uintmax_t newlines;    // before that byte
};

// Appends to `out` what can be decoded now that `bytes` have arrived. At an undecodable byte it
// stops for good and sets `failed`.
void decoder_feed(struct decoder *decoder, struct slice bytes, bool at_end, struct buffer *out);

// Says where and why decoding the file `name` failed; the second then exits.
void decoder_warn(const struct decoder *decoder, const char *name);
_Noreturn void decoder_report(const struct decoder *decoder, const char *name);

void decoder_free(struct decoder *decoder);

bool text_has_utf16_mark(struct slice start);

// The byte-order mark that text in this form starts with; it may be empty.
struct slice text_mark(struct text_form form);

// Whether 8-bit text in this form has to be valid UTF-8.
bool text_is_checked(enum text_check check, struct text_form form);

// Turns each CR LF into LF.
void text_drop_crs(struct buffer *text);

// Appends `text` as UTF-8, taking each byte that is not valid in that for a character of Latin-1.
void text_mend_utf8(struct slice text, struct buffer *out);

// How many bytes at the start of padded text are valid UTF-8.
size_t text_utf8_length(struct slice bytes);

static inline bool text_is_utf8(struct slice text) {
    return text_utf8_length(text) == text.len;
}

// Appends `text` in the given encoding. False if that needs valid UTF-8 and it is not.
bool text_encode(enum text_encoding encoding, struct slice text, struct buffer *out);

#endif
