// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Keeps the script's text from ever being read as Perl code.
#include <config.h>

#include "s2p/generator.h"

#include <wctype.h>

// In a UTF-8 program an invalid byte stands as this code plus its value; see runtime.pl.
enum { INVALID_BASE = 0xdc00 };

void emit(struct generator *generator, const char *format, ...) {
    const size_t start = generator->out->len;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(generator->out, format, arguments);
    va_end(arguments);
    buffer_append(&generator->mentions, slice_from(buffer_slice(generator->out), start));
    buffer_push(&generator->mentions, ' ');
}

static bool is_legible(struct slice character) {
    if (character.len == 1)
        return ascii_is_printable(character.data[0]);
    const wint_t code = utf8_decode(character).code;
    return iswgraph(code) && wcwidth((wchar_t)code) > 0;
}

static void append_character(struct buffer *out, struct slice character, const char *special,
                             bool as_bytes) {
    const int byte = slice_at(character, 0);
    if (is_legible(character)) {
        if (one_of(byte, "\\$@") || one_of(byte, special))
            buffer_push(out, '\\');
        buffer_append(out, character);
    } else if (one_of(byte, "\n\r\t")) {
        buffer_printf(out, "\\%c", ascii_escape_letter((char)byte));
    } else {
        const wint_t code = as_bytes ? (wint_t)byte : utf8_decode(character).code;
        buffer_printf(out, "\\x{%x}",
                      (unsigned)(code == WEOF ? INVALID_BASE + (wint_t)byte : code));
    }
}

void append_perl_text(struct buffer *out, struct slice text, const char *special) {
    for (size_t at = 0; at < text.len; at += char_at(text, at).len)
        append_character(out, char_at(text, at), special, locale.encoding == ENCODING_BYTES);
}

void emit_string(struct generator *generator, struct slice text) {
    buffer_push(generator->out, '"');
    append_perl_text(generator->out, text, "\"");
    buffer_push(generator->out, '"');
}

void emit_file_name(struct generator *generator, const char *name) {
    buffer_push(generator->out, '"');
    for (; *name; name++)
        append_character(generator->out, (struct slice){name, 1}, "\"", true);
    buffer_push(generator->out, '"');
}

void emit_indent(struct generator *generator) {
    emit(generator, "%*s", (int)(4 * generator->depth), "");
}

// The prefix keeps a line of the script from passing for Perl's "# line" directive.
void emit_comment(struct generator *generator, struct slice text) {
    while (text.len > 0 && one_of(text.data[text.len - 1], "; \t\n"))
        text.len--;
    for (size_t at = 0; at < text.len; at++) {
        emit_indent(generator);
        buffer_append_string(generator->out, "# sed: ");
        for (; at < text.len && text.data[at] != '\n'; at += char_at(text, at).len) {
            const struct slice character = char_at(text, at);
            if (is_legible(character))
                buffer_append(generator->out, character);
            else
                append_character(generator->out, character, "", character.len == 1);
        }
        buffer_push(generator->out, '\n');
    }
}
