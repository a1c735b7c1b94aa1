// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "chars.h"

#include <ctype.h>
#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <wctype.h>

extern char **environ; // NOLINT(readability-redundant-declaration): only some libcs declare it

struct locale_facts locale;

static bool one_locale_for_all_categories(void) {
    const char *all = getenv("LC_ALL");
    if (all && *all)
        return true;
    for (char **variable = environ; *variable; variable++)
        if (strncmp(*variable, "LC_", 3) == 0)
            return false;
    return true;
}

void chars_use_locale(void) {
    // Each category is a file to load and only three matter here. But one bad category must leave
    // the whole program in the C locale, so with a mixed environment all are tried.
    if (!one_locale_for_all_categories()) {
        (void)setlocale(LC_ALL, "");
    } else if (setlocale(LC_CTYPE, "")) {
        (void)setlocale(LC_COLLATE, "");
        (void)setlocale(LC_MESSAGES, "");
    }

    if (MB_CUR_MAX == 1)
        locale.encoding = ENCODING_BYTES;
    else if (strcmp(nl_langinfo(CODESET), "UTF-8") == 0)
        locale.encoding = ENCODING_UTF8;
    else
        locale.encoding = ENCODING_OTHER;

    const char *order = setlocale(LC_COLLATE, NULL);
    locale.collates =
        strcmp(order, "C") != 0 && strcmp(order, "POSIX") != 0 && strncmp(order, "C.", 2) != 0;
}

struct character char_decode(struct slice text) {
    if (locale.encoding == ENCODING_UTF8)
        return utf8_decode(text);
    mbstate_t state = {0};
    wchar_t code;
    size_t len = mbrtowc(&code, text.data, text.len, &state);
    if (len > text.len)
        return (struct character){WEOF, 1};
    return (struct character){(wint_t)code, len > 0 ? len : 1};
}

void char_case_variants(wint_t code, wint_t variants[CASE_VARIANTS]) {
    const bool is_byte = locale.encoding == ENCODING_BYTES;
    variants[0] = code;
    variants[1] = is_byte ? (wint_t)toupper((int)code) : towupper(code);
    variants[2] = is_byte ? (wint_t)tolower((int)code) : towlower(code);
}

static wint_t capital_of(struct slice text) {
    wint_t variants[CASE_VARIANTS];
    char_case_variants(char_code(text), variants);
    return variants[1];
}

size_t chars_prefix_in_any_case(struct slice text, struct slice prefix) {
    size_t at = 0;
    for (; prefix.len > 0; prefix = slice_from(prefix, char_length(prefix))) {
        if (at == text.len || capital_of(slice_from(text, at)) != capital_of(prefix))
            return 0;
        at += char_at(text, at).len;
    }
    return at;
}

size_t char_encode(wint_t code, char target[MB_LEN_MAX]) {
    if (locale.encoding == ENCODING_UTF8)
        return utf8_encode(code, target);
    if (locale.encoding == ENCODING_BYTES || code < 0x80) {
        *target = (char)code;
        return 1;
    }
    const size_t len = wcrtomb(target, (wchar_t)code, &(mbstate_t){0});
    return len == (size_t)-1 ? 0 : len;
}

bool chars_valid(struct slice text) {
    for (size_t at = 0; locale.encoding != ENCODING_BYTES && at < text.len;) {
        struct character character = char_decode(slice_from(text, at));
        if (character.code == WEOF)
            return false;
        at += character.len;
    }
    return true;
}

size_t chars_width(struct slice text) {
    size_t width = 0;
    for (size_t at = 0; at < text.len;) {
        struct character character = char_decode(slice_from(text, at));
        int columns =
            character.code == WEOF || character.code == 0 ? 1 : wcwidth((wchar_t)character.code);
        width += columns < 0 ? 1 : (size_t)columns;
        at += character.len;
    }
    return width;
}

char ascii_escape_letter(char byte) {
    if (byte < '\a' || byte > '\r')
        return 0;
    return "abtnvfr"[byte - '\a'];
}

void chars_append_visible(struct buffer *out, struct slice text) {
    for (struct character next; text.len > 0; text = slice_from(text, next.len)) {
        next = char_decode(text);
        if (next.code == L'\t' || (next.code != WEOF && iswprint(next.code)))
            buffer_append(out, slice_range(text, 0, next.len));
        else if (next.len == 1 && ascii_escape_letter(*text.data))
            buffer_printf(out, "\\%c", ascii_escape_letter(*text.data));
        else
            for (size_t at = 0; at < next.len; at++)
                buffer_printf(out, "\\x%02x", (unsigned char)text.data[at]);
    }
}
