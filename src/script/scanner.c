// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The lowest level of the compiler. Errors name the number of characters read, so what is read
// and what is put back is part of the behaviour.
#include <config.h>

#include "script/scanner.h"

#include <stdarg.h>
#include <stdckdint.h>

#include "chars.h"

// The caret goes under the last character read, unless the caller knows better.
static struct buffer *begin_error(struct parser *parser, enum fault fault) {
    struct script_error *error = parser->error;
    error->fault = fault;
    if (!error->caret.source)
        error->caret = (struct position){parser->source, parser->at - (parser->at > 0)};
    append_place(&error->message, (struct position){parser->source, parser->at}, parser->at);
    return &error->message;
}

void fail_with(struct parser *parser, enum fault fault, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(begin_error(parser, fault), format, arguments);
    va_end(arguments);
    siglongjmp(parser->on_error, 1);
}

void fail_at(struct parser *parser, struct position position, const char *format, ...) {
    parser->error->caret = position;
    append_place(&parser->error->message, position, 0);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&parser->error->message, format, arguments);
    va_end(arguments);
    siglongjmp(parser->on_error, 1);
}

void fail_bare(struct parser *parser, enum fault fault, const char *format, ...) {
    parser->error->fault = fault;
    parser->error->status = STATUS_FAILURE;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&parser->error->message, format, arguments);
    va_end(arguments);
    siglongjmp(parser->on_error, 1);
}

static int peek_char(const struct parser *parser) {
    return slice_at(parser->source->text, parser->at);
}

int next_char(struct parser *parser) {
    int character = peek_char(parser);
    parser->at += character != END;
    return character;
}

int next_nonblank(struct parser *parser) {
    while (one_of(peek_char(parser), " \t"))
        parser->at++;
    return next_char(parser);
}

void put_back(struct parser *parser, int character) {
    parser->at -= character != END;
}

struct slice read_since(const struct parser *parser, size_t start) {
    return slice_range(parser->source->text, start, parser->at);
}

uintmax_t read_number(struct parser *parser) {
    uintmax_t number = 0;
    bool overflow = false;
    while (ascii_is_digit(peek_char(parser))) {
        int digit = next_char(parser) - '0';
        overflow |= ckd_mul(&number, number, 10) || ckd_add(&number, number, digit);
    }
    return overflow ? UINTMAX_MAX : number;
}

struct slice read_label(struct parser *parser) {
    put_back(parser, next_nonblank(parser));
    const size_t start = parser->at;
    const char *enders = in_psed(parser) ? "\n;}" : "\n;}# \t";
    while (peek_char(parser) != END && !one_of(peek_char(parser), enders))
        parser->at++;
    struct slice label = read_since(parser, start);
    while (label.len > 0 && one_of(label.data[label.len - 1], " \t"))
        label.len--;
    return label;
}

void read_end_of_command(struct parser *parser) {
    int character = next_nonblank(parser);
    if (one_of(character, "}#"))
        put_back(parser, character);
    else if (character != END && !one_of(character, "\n;"))
        fail_with(parser, FAULT_COMMAND, _("extra characters after command"));
}

static bool at_end_of_line(const struct parser *parser) {
    return peek_char(parser) == END || peek_char(parser) == '\n';
}

// Steps over a whole character, so that a trail byte is never taken for syntax. Returns it if it
// is a single byte, and 0 otherwise.
static int skip_character(struct parser *parser) {
    struct slice character = char_at(parser->source->text, parser->at);
    parser->at += character.len;
    return character.len == 1 ? (unsigned char)character.data[0] : 0;
}

static bool accept_char(struct parser *parser, int character) {
    return peek_char(parser) == character && next_char(parser) != END;
}

// After "[:", "[." or "[=", steps past the ":]", ".]" or "=]".
static void skip_bracket_name(struct parser *parser, int mark) {
    while (!at_end_of_line(parser)) {
        if (skip_character(parser) != mark)
            continue;
        // GNU oddity: a [ does not part the mark from what follows, and a second mark undoes it.
        while (accept_char(parser, '['))
            continue;
        if (accept_char(parser, ']'))
            return;
        accept_char(parser, mark);
    }
}

static bool starts_perl_class(const struct parser *parser) {
    const struct slice text = parser->source->text;
    size_t at = parser->at + 1;
    while (ascii_is_letter(slice_at(text, at)) || one_of(slice_at(text, at), "^<>"))
        at++;
    return peek_char(parser) == ':' && slice_at(text, at) == ':' && slice_at(text, at + 1) == ']';
}

// After "[", steps past the matching "]". A delimiter in between is an ordinary character.
static bool skip_bracket(struct parser *parser) {
    const bool perl = in_perl_mode(parser);
    accept_char(parser, '^');
    accept_char(parser, ']');
    while (!at_end_of_line(parser)) {
        int character = skip_character(parser);
        if (character == ']')
            return true;
        if (character == '\\' && perl && peek_char(parser) != END)
            skip_character(parser);
        if (character == '[' &&
            (perl ? starts_perl_class(parser) : one_of(peek_char(parser), ":.=")))
            skip_bracket_name(parser, next_char(parser));
    }
    return false;
}

// What a Perl-style regex has to remember from one escape to the next.
struct quoting {
    bool quoted;  // between \Q and \E
    bool control; // just after \c
};

static void copy_escape(struct parser *parser, struct slice delimiter, bool is_regex,
                        struct quoting *quoting) {
    struct buffer *out = &parser->scratch[0];
    const size_t start = parser->at;
    int character = skip_character(parser);
    // In a replacement \& stays literal even when & is the delimiter.
    bool is_protected = slice_equal(read_since(parser, start), delimiter);
    if (character != '\n' && (!is_protected || (!is_regex && character == '&')))
        buffer_push(out, '\\');
    buffer_append(out, read_since(parser, start));
    if (is_regex && in_perl_mode(parser)) {
        quoting->quoted = character == 'Q' || (quoting->quoted && character != 'E');
        quoting->control = character == 'c';
    } else if (parser->control_takes_bracket) {
        quoting->control = character == 'c';
    }
}

// Copies text up to `delimiter`, and steps past that.
static bool copy_delimited(struct parser *parser, struct slice delimiter, bool is_regex) {
    for (struct quoting quoting = {0}; !at_end_of_line(parser);) {
        const size_t start = parser->at;
        const bool literal = quoting.quoted || quoting.control;
        int character = skip_character(parser);
        quoting.control = false;
        if (slice_equal(read_since(parser, start), delimiter))
            return true;
        if (character == '\\' && peek_char(parser) != END)
            copy_escape(parser, delimiter, is_regex, &quoting);
        else if (character != '[' || !is_regex || literal || skip_bracket(parser))
            buffer_append(&parser->scratch[0], read_since(parser, start));
        else
            parser->error->caret = (struct position){parser->source, start};
    }
    return false;
}

struct slice read_delimiter(struct parser *parser) {
    const size_t start = parser->at;
    // This is 0 at the end of the script, and for a whole character of several bytes.
    const int byte = peek_char(parser) == END ? 0 : skip_character(parser);
    if (in_psed(parser) && one_of(byte, "\\\n"))
        fail(parser, _("a backslash or a newline cannot be a delimiter"));
    return read_since(parser, start);
}

bool read_delimited(struct parser *parser, struct slice delimiter, bool is_regex,
                    struct delimited *result) {
    const size_t start = parser->at;
    parser->scratch[0].len = 0;
    if (!copy_delimited(parser, delimiter, is_regex))
        return false;
    result->written = slice_range(parser->source->text, start, parser->at - delimiter.len);
    result->text = pool_copy(&parser->program->pool, buffer_slice(&parser->scratch[0]));
    return true;
}

// Whether a later line has the delimiters that are missing, and so is hardly a command of its own.
static bool goes_on_later(const struct parser *parser, struct slice delimiter, size_t missing) {
    const struct slice text = parser->source->text;
    size_t count = 0;
    for (size_t at = parser->at; at < text.len; at += char_at(text, at).len) {
        if (count > 0 && text.data[at] == '\n')
            break;
        count += slice_equal(char_at(text, at), delimiter);
    }
    return count > 0 && count <= missing;
}

void fail_unterminated(struct parser *parser, struct slice delimiter, size_t missing,
                       const char *message) {
    enum fault fault = FAULT_OTHER;
    parser->error->detail = delimiter;
    if (parser->error->caret.source)
        fault = FAULT_BRACKET;
    else if (delimiter.len > 0 && !ascii_is_word(delimiter.data[0]))
        fault = goes_on_later(parser, delimiter, missing) ? FAULT_NEWLINE
                : missing == 1                            ? FAULT_DELIMITER
                                                          : FAULT_OTHER;
    fail_with(parser, fault, "%s", message);
}
