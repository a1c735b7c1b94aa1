// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lettercase.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <wctype.h>

#include "chars.h"
#include "minmax.h"
#include "xalloc.h"

// A character in UTF-8, ready to be copied whole.
struct encoded {
    char bytes[UTF8_LONGEST];
    uint32_t len; // 0 until it is known
};

struct case_table {
    enum letter_case letter_case;
    struct encoded wide[UINT16_MAX + 1];
};

static wint_t convert(wint_t code, enum letter_case letter_case) {
    return letter_case == CASE_UPPER ? towupper(code) : towlower(code);
}

static char convert_byte(int byte, enum letter_case letter_case) {
    if (locale.encoding == ENCODING_BYTES)
        return (char)(letter_case == CASE_UPPER ? toupper(byte) : tolower(byte));
    const wint_t code = ascii_is_letter(byte) ? convert((wint_t)byte, letter_case) : (wint_t)byte;
    return (char)(code < 0x80 ? code : 0);
}

static struct case_table *table_for(struct case_tables *tables, enum letter_case letter_case) {
    struct case_table *table = tables->tables[letter_case];
    if (!table) {
        table = tables->tables[letter_case] = xzalloc(sizeof *table);
        table->letter_case = letter_case;
        for (int byte = 0; byte <= UCHAR_MAX; byte++)
            tables->bytes[letter_case][byte] = convert_byte(byte, letter_case);
    }
    return table;
}

void case_tables_free(struct case_tables *tables) {
    free(tables->tables[CASE_UPPER]);
    free(tables->tables[CASE_LOWER]);
}

// libc's lookup takes several calls, so the answers for the Basic Multilingual Plane are kept.
static inline struct encoded convert_utf8(struct case_table *table, wint_t code) {
    struct encoded unkept = {0};
    struct encoded *answer = code <= UINT16_MAX ? &table->wide[code] : &unkept;
    if (answer->len == 0)
        answer->len = (uint32_t)utf8_encode(convert(code, table->letter_case), answer->bytes);
    return *answer;
}

// Writes the first character of `text` at `*target`, and returns how many bytes it took.
static inline size_t convert_character(char **target, struct slice text, struct case_table *table) {
    const bool utf8 = locale.encoding == ENCODING_UTF8;
    const struct character character = utf8 ? utf8_decode(text) : char_decode(text);
    if (utf8 && character.code != WEOF) {
        const struct encoded encoded = convert_utf8(table, character.code);
        memcpy(*target, encoded.bytes, sizeof encoded.bytes);
        *target += encoded.len;
        return character.len;
    }
    const wint_t code = character.code == WEOF ? WEOF : convert(character.code, table->letter_case);
    size_t len =
        code == character.code ? (size_t)-1 : wcrtomb(*target, (wchar_t)code, &(mbstate_t){0});
    if (len == (size_t)-1)
        memcpy(*target, text.data, len = character.len);
    *target += len;
    return character.len;
}

void append_in_case_slowly(struct case_tables *tables, struct buffer *out, struct slice text,
                           enum letter_case letter_case) {
    enum { STRETCH = 256 };
    struct case_table *table = table_for(tables, letter_case);
    for (size_t at = 0; at < text.len;) {
        // A character may grow, so room for the worst is made a stretch at a time.
        char *target = buffer_reserve(out, (size_t)STRETCH * MB_LEN_MAX);
        for (const size_t end = MIN(text.len, at + STRETCH); at < end;) {
            const char byte = tables->bytes[letter_case][(unsigned char)text.data[at]];
            if (byte == 0) {
                at += convert_character(&target, slice_from(text, at), table);
            } else {
                *target++ = byte;
                at++;
            }
        }
        out->len = (size_t)(target - out->data);
    }
}
