// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Backslash escapes that stand for a byte, and \V{name}, which stands for a value of --arg.
#include <config.h>

#include "script/escapes.h"

#include <ctype.h>

#include "chars.h"
#include "scan.h"
#include "script/scanner.h"

struct decoding {
    struct parser *parser;
    enum escape_context context;
    struct slice text;
    size_t at;
    struct buffer *out;
    bool in_bracket; // tracked only where POSIX keeps backslashes in brackets literal
    char name_mark;  // the : . or = of a name open within the bracket
};

bool starts_variable(const struct parser *parser, struct slice text) {
    return parser->script->variable_count > 0 && slice_starts(text, "\\V{");
}

const struct variable *take_variable(struct parser *parser, struct slice text, size_t *at,
                                     struct slice *group) {
    const size_t start = *at + strlen("\\V{");
    size_t end = start;
    while (end < text.len && !one_of(text.data[end], "}\n"))
        end++;
    if (slice_at(text, end) != '}')
        fail(parser, _("missing `}' after \\V{"));
    *at = end + 1;

    const struct slice whole = slice_range(text, start, end);
    const struct slice name = slice_range(whole, 0, scan_byte(whole, ':'));
    const struct script *script = parser->script;
    size_t i = script->variable_count;
    while (i > 0 && !slice_equal(script->variables[i - 1].name, name))
        i--;
    if (i == 0)
        fail(parser, _("no --arg defines the variable `%.*s'"), (int)name.len, name.data);
    if (name.len < whole.len &&
        !(group && script->variables[i - 1].table && name.len + 1 < whole.len))
        fail(parser, _("\\V{NAME:GROUP} is only for a table, in a replacement"));
    if (group)
        *group = name.len < whole.len ? slice_from(whole, name.len + 1) : slice_of("0");
    return &script->variables[i - 1];
}

static struct slice take_text(struct parser *parser, struct slice text, size_t *at) {
    const struct variable *variable = take_variable(parser, text, at, NULL);
    if (variable->table)
        fail(parser, _("a table can be used only in a regex or a replacement"));
    return variable->value;
}

struct slice expand_variables(struct parser *parser, struct slice text) {
    struct buffer *out = &parser->scratch[0];
    out->len = 0;
    for (size_t at = 0; at < text.len;) {
        if (starts_variable(parser, slice_from(text, at))) {
            buffer_append(out, take_text(parser, text, &at));
        } else {
            struct slice character = char_at(text, at);
            buffer_append(out, character);
            at += character.len;
        }
    }
    return pool_copy(&parser->program->pool, buffer_slice(out));
}

static int digit_value(int byte, int base) {
    int value = ascii_is_digit(byte) ? byte - '0' : base;
    if (ascii_is_letter(byte))
        value = (byte | 0x20) - 'a' + 10;
    return value < base ? value : -1;
}

// Reads as many digits as a byte needs. Without any, the escape is just its `letter`.
static void decode_number(struct decoding *decoding, int base, char letter) {
    int value = 0;
    int digits = 0;
    for (; digits < (base == 16 ? 2 : 3); digits++, decoding->at++) {
        int digit = digit_value(slice_at(decoding->text, decoding->at), base);
        if (digit < 0)
            break;
        value = value * base + digit;
    }
    const char byte = (char)(digits > 0 ? value : letter);
    if (decoding->context == IN_REPLACEMENT && one_of(byte, "&\\"))
        buffer_push(decoding->out, '\\');
    buffer_push(decoding->out, byte);
}

static void keep_backslash(const struct decoding *decoding) {
    if (decoding->context == IN_REGEX || decoding->context == IN_REPLACEMENT)
        buffer_push(decoding->out, '\\');
}

static void decode_control(struct decoding *decoding) {
    int byte = slice_at(decoding->text, decoding->at);
    if (byte == END) {
        keep_backslash(decoding);
        return;
    }
    decoding->at++;
    if (byte == '\\' && slice_at(decoding->text, decoding->at++) != '\\')
        fail(decoding->parser, _("recursive escaping after \\c not allowed"));
    // In Turkish, toupper would not make an I of i.
    buffer_push(decoding->out,
                (char)((ascii_is_letter(byte) ? byte & ~0x20 : toupper(byte)) ^ 0x40));
}

// Decodes what follows a backslash, if it is one of the escapes for a byte.
static bool decode_byte(struct decoding *decoding) {
    static const char letters[] = "afnrtv\n";
    const bool perl = in_perl_mode(decoding->parser);
    const int letter = slice_at(decoding->text, decoding->at);
    if (perl && digit_value(letter, 8) >= 0 &&
        ascii_is_digit(slice_at(decoding->text, decoding->at + 1))) {
        decode_number(decoding, 8, 0);
        return true;
    }
    if (!one_of(letter, letters) && !one_of(letter, perl ? "cdx" : "cdxo"))
        return false;
    decoding->at++;
    if (letter == 'c')
        decode_control(decoding);
    else if (one_of(letter, "dxo"))
        decode_number(decoding, letter == 'd' ? 10 : letter == 'x' ? 16 : 8, (char)letter);
    else
        buffer_push(decoding->out, "\a\f\n\r\t\v\n"[strchr(letters, letter) - letters]);
    return true;
}

static void copy_character(struct decoding *decoding) {
    struct slice character = char_at(decoding->text, decoding->at);
    buffer_append(decoding->out, character);
    decoding->at += character.len;
}

static void decode_variable(struct decoding *decoding) {
    if (decoding->context == IN_SHELL)
        fail(decoding->parser, _("\\V{...} cannot be used in a shell command"));
    if (decoding->context == IN_TRANSLITERATION)
        fail(decoding->parser, _("\\V{...} cannot be used in a `y' command"));
    buffer_append(decoding->out, take_text(decoding->parser, decoding->text, &decoding->at));
}

static void decode_escape(struct decoding *decoding) {
    const enum escape_context context = decoding->context;
    const bool is_last_stage = context != IN_REGEX && context != IN_REPLACEMENT;
    if (is_last_stage &&
        starts_variable(decoding->parser, slice_from(decoding->text, decoding->at))) {
        decode_variable(decoding);
        return;
    }
    decoding->at++;
    // For psed the only such escape outside a regex and a replacement is \n in y.
    bool literal = is_last_stage && in_psed(decoding->parser) &&
                   !(context == IN_TRANSLITERATION && decoding->text.data[decoding->at] == 'n');
    if (literal || !decode_byte(decoding)) {
        keep_backslash(decoding);
        copy_character(decoding);
    }
}

static void track_bracket(struct decoding *decoding) {
    const char *here = decoding->text.data + decoding->at;
    if (*here == '[')
        decoding->in_bracket = true;
    else if (one_of(*here, ":.=") && decoding->in_bracket && !decoding->name_mark &&
             here[-1] == '[')
        decoding->name_mark = *here;
    else if (*here == ']' && !decoding->name_mark)
        decoding->in_bracket = false;
    else if (*here == ']' && here[-1] == decoding->name_mark && here[-2] != decoding->name_mark)
        decoding->name_mark = 0;
}

struct slice decode_escapes(struct parser *parser, struct slice text, enum escape_context context) {
    struct decoding decoding = {parser, context, text, .out = &parser->scratch[0]};
    decoding.out->len = 0;
    while (decoding.at < text.len) {
        if (text.data[decoding.at] == '\\' && decoding.at + 1 < text.len && !decoding.in_bracket) {
            decode_escape(&decoding);
            continue;
        }
        if (context == IN_REGEX && parser->conformance != CONFORM_GNU)
            track_bracket(&decoding);
        copy_character(&decoding);
    }
    return pool_copy(&parser->program->pool, buffer_slice(decoding.out));
}
