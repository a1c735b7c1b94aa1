#include <config.h>

#include "lettercase.h"

#include <ctype.h>
#include <limits.h>
#include <wctype.h>

#include "chars.h"

enum { NOT_ONE_BYTE = -1 };

// What each byte becomes, where both it and the result are whole characters. In Turkish even the
// ASCII letter i is not such a byte.
struct case_table {
    bool ready;
    short bytes[UCHAR_MAX + 1];
};

static wint_t convert(wint_t code, enum letter_case letter_case) {
    return letter_case == CASE_UPPER ? towupper(code) : towlower(code);
}

static short convert_byte(int byte, enum letter_case letter_case) {
    if (locale.encoding == ENCODING_BYTES)
        return (short)(letter_case == CASE_UPPER ? toupper(byte) : tolower(byte));
    if (byte >= 0x80)
        return NOT_ONE_BYTE;
    wint_t code = ascii_is_letter(byte) ? convert((wint_t)byte, letter_case) : (wint_t)byte;
    return (short)(code < 0x80 ? (int)code : NOT_ONE_BYTE);
}

static const short *table_for(enum letter_case letter_case) {
    static struct case_table tables[CASE_LOWER + 1];
    struct case_table *table = &tables[letter_case];
    if (!table->ready) {
        for (int byte = 0; byte <= UCHAR_MAX; byte++)
            table->bytes[byte] = convert_byte(byte, letter_case);
        table->ready = true;
    }
    return table->bytes;
}

// Appends the first character of `text` and returns how many bytes it took there.
static size_t append_character(struct buffer *out, struct slice text,
                               enum letter_case letter_case) {
    bool utf8 = locale.encoding == ENCODING_UTF8;
    struct character character = utf8 ? utf8_decode(text) : char_decode(text);
    wint_t code = character.code == WEOF ? WEOF : convert(character.code, letter_case);
    size_t len = (size_t)-1;
    if (code != character.code) {
        char *target = buffer_reserve(out, MB_LEN_MAX);
        len = utf8 ? utf8_encode(code, target) : wcrtomb(target, (wchar_t)code, &(mbstate_t){0});
    }
    if (len != (size_t)-1)
        out->len += len;
    else
        for (size_t i = 0; i < character.len; i++)
            buffer_push(out, text.data[i]);
    return character.len;
}

void append_in_case(struct buffer *out, struct slice text, enum letter_case letter_case) {
    if (letter_case == CASE_KEEP) {
        buffer_append(out, text);
        return;
    }
    const short *table = table_for(letter_case);
    for (size_t at = 0; at < text.len;) {
        char *target = buffer_reserve(out, text.len - at);
        for (; at < text.len && table[(unsigned char)text.data[at]] != NOT_ONE_BYTE; at++)
            *target++ = (char)table[(unsigned char)text.data[at]];
        out->len = (size_t)(target - out->data);
        if (at < text.len)
            at += append_character(out, slice_from(text, at), letter_case);
    }
}
