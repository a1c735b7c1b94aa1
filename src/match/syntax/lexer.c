// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/lexer.h"

#include "chars.h"
#include "match/syntax/bracket.h"
#include "minmax.h"

static enum token_kind kind_of_operator(int symbol) {
    return symbol == '('   ? TOKEN_OPEN
           : symbol == ')' ? TOKEN_CLOSE
           : symbol == '|' ? TOKEN_BAR
                           : TOKEN_REPEAT;
}

struct token posix_token(const struct regex_spec *spec, struct slice text) {
    const bool is_escape = text.data[0] == '\\' && text.len > 1;
    const struct slice character = char_at(text, is_escape);
    const int byte = slice_at(character, 0);
    const bool is_basic = spec->dialect == DIALECT_BASIC;
    const char *operators = !is_basic                            ? (is_escape ? "" : "(){}|+?*")
                            : !is_escape                         ? "*"
                            : spec->conformance == CONFORM_POSIX ? "(){}"
                                                                 : "(){}|+?";
    const struct slice item = slice_range(text, 0, is_escape + character.len);
    const size_t bracket = text.data[0] == '[' ? bracket_length(text) : 0;
    if (one_of(byte, operators))
        return (struct token){kind_of_operator(byte), item, .symbol = byte};
    if (text.data[0] == '[')
        return (struct token){bracket > 0 ? TOKEN_BRACKET : TOKEN_UNKNOWN,
                              .text = slice_range(text, 0, MAX(bracket, 1))};
    return (struct token){one_of(byte, is_escape ? "`'<>bB" : "^$")         ? TOKEN_ASSERTION
                          : one_of(byte, is_escape ? "wWsS123456789" : ".") ? TOKEN_ITEM
                                                                            : TOKEN_CHAR,
                          item, .character = character};
}

struct lexer lexer_new(const struct regex_spec *spec) {
    return (struct lexer){
        spec, spec->pattern,
        .options = {{spec->ignore_case, spec->free_spacing, spec->multiline, spec->dot_all}}};
}

static struct token take(struct lexer *lexer, enum token_kind kind, size_t len) {
    const struct token token = {kind, slice_range(lexer->rest, 0, len), .depth = lexer->depth,
                                .options = lexer->options[lexer->depth]};
    lexer->rest = slice_from(lexer->rest, len);
    return token;
}

static struct token take_char(struct lexer *lexer, size_t offset) {
    const struct slice character = char_at(lexer->rest, offset);
    struct token token = take(lexer, TOKEN_CHAR, offset + character.len);
    token.character = character;
    return token;
}

static size_t length_through(struct slice text, char last) {
    const char *found = memchr(text.data, last, text.len);
    return found ? (size_t)(found - text.data) + 1 : text.len;
}

static size_t skip_all(struct slice text, size_t at, const char *list) {
    while (one_of(slice_at(text, at), list))
        at++;
    return at;
}

// For an escape that takes more than its letter, such as \x41, \cA or \p{Greek}; otherwise 0.
static size_t length_of_long_item(struct slice text) {
    const int letter = slice_at(text, 1);
    if ((one_of(letter, "xopP") && slice_at(text, 2) == '{') ||
        (slice_starts(text, "\\N{") && slice_at(text, skip_all(text, 3, " \t")) == 'U'))
        return length_through(text, '}');
    if (letter == 'x')
        return MIN(skip_all(text, 2, "0123456789abcdefABCDEF"), 4);
    if (letter == '0')
        return MIN(skip_all(text, 2, "01234567"), 4);
    return one_of(letter, "cpP") && text.len > 2 ? 3 : 0;
}

static struct token take_escape(struct lexer *lexer) {
    const int letter = slice_at(lexer->rest, 1);
    if (letter < 0)
        return take(lexer, TOKEN_UNKNOWN, 1);
    if (!ascii_is_letter(letter) && !ascii_is_digit(letter))
        return take_char(lexer, 1);
    if (length_of_long_item(lexer->rest) > 0)
        return take(lexer, TOKEN_ITEM, length_of_long_item(lexer->rest));
    lexer->quoted = letter == 'Q';
    return take(lexer,
                one_of(letter, "QE")                    ? TOKEN_NOTHING
                : one_of(letter, "AbBzZ")               ? TOKEN_ASSERTION
                : one_of(letter, "adDefhHnNrRsStvVwWX") ? TOKEN_ITEM
                                                        : TOKEN_UNKNOWN,
                2);
}

static struct perl_options with_letters(struct perl_options options, struct slice letters) {
    bool on = true;
    for (size_t i = 0; i < letters.len; i++) {
        if (letters.data[i] == '^')
            options = (struct perl_options){0};
        on &= letters.data[i] != '-';
        options.ignore_case = letters.data[i] == 'i' ? on : options.ignore_case;
        options.free_spacing = letters.data[i] == 'x' ? on : options.free_spacing;
        options.multiline = letters.data[i] == 'm' ? on : options.multiline;
        options.dot_all = letters.data[i] == 's' ? on : options.dot_all;
    }
    return options;
}

static struct token take_opening(struct lexer *lexer) {
    const struct slice rest = lexer->rest;
    if (slice_starts(rest, "(?#"))
        return take(lexer, TOKEN_NOTHING, length_through(rest, ')'));
    // The string of a callout may have a ")", and (*CR) and its kin move the end of a comment.
    lexer->is_unsure |= (slice_starts(rest, "(?C") && !one_of(slice_at(rest, 3), ")0123456789")) ||
                        slice_starts(rest, "(*CR") || slice_starts(rest, "(*ANY") ||
                        slice_starts(rest, "(*NUL");
    // A verb or a callout; (*pla: and its kin, in lower case, open groups.
    if ((slice_starts(rest, "(*") && slice_at(rest, 2) < 'a') || slice_starts(rest, "(?C") ||
        lexer->depth + 1 == PERL_DEEPEST)
        return take(lexer, TOKEN_UNKNOWN, length_through(rest, ')'));

    struct perl_options options = lexer->options[lexer->depth];
    const size_t end = slice_starts(rest, "(?") ? skip_all(rest, 2, "^-aimnrsxDJPSTUW") : 0;
    const bool sets_options = end > 0 && one_of(slice_at(rest, end), ":)");
    if (sets_options) {
        options = with_letters(options, slice_range(rest, 2, end));
        lexer->is_unsure |= skip_all(rest, 2, "^-imsx") < end || memmem(rest.data, end, "xx", 2);
    }
    const bool opens = !sets_options || rest.data[end] == ':';
    const struct token token =
        take(lexer, opens ? TOKEN_OPEN : TOKEN_NOTHING, sets_options ? end + 1 : 1);
    lexer->depth += opens;
    lexer->options[lexer->depth] = options;
    return token;
}

// Releases of PCRE2 differ on which braces make a repeat.
static struct token take_brace(struct lexer *lexer) {
    const size_t end = skip_all(lexer->rest, 1, "0123456789, \t");
    return slice_at(lexer->rest, end) == '}' ? take(lexer, TOKEN_REPEAT, end + 1)
                                             : take_char(lexer, 0);
}

static struct token next_perl_token(struct lexer *lexer) {
    const int first = slice_at(lexer->rest, 0);
    if (lexer->quoted && !slice_starts(lexer->rest, "\\E"))
        return take_char(lexer, 0);
    if (lexer->options[lexer->depth].free_spacing && first == '#')
        return take(lexer, TOKEN_NOTHING, length_through(lexer->rest, '\n'));
    // Some blanks are outside ASCII.
    if (lexer->options[lexer->depth].free_spacing && (first <= ' ' || first >= 0x80))
        return take(lexer, one_of(first, " \t\n") ? TOKEN_NOTHING : TOKEN_UNKNOWN, 1);
    // clang-format off
    switch (first) {
    case '\\': return take_escape(lexer);
    case '[': return take(lexer, TOKEN_BRACKET, perl_bracket_length(lexer->rest));
    case '(': return take_opening(lexer);
    case ')': lexer->depth -= lexer->depth > 0; return take(lexer, TOKEN_CLOSE, 1);
    case '|': return take(lexer, TOKEN_BAR, 1);
    case '*': case '+': case '?': return take(lexer, TOKEN_REPEAT, 1);
    case '{': return take_brace(lexer);
    case '^': case '$': return take(lexer, TOKEN_ASSERTION, 1);
    case '.': return take(lexer, TOKEN_ITEM, 1);
    default: return take_char(lexer, 0);
    }
    // clang-format on
}

bool perl_stops_at_newline(const struct token *token) {
    return token->kind == TOKEN_ITEM &&
           (token->text.data[0] == '.' ? !token->options.dot_all
                                       : slice_equal(token->text, slice_of("\\N")));
}

bool lexer_next(struct lexer *lexer, struct token *token) {
    if (lexer->rest.len == 0)
        return false;
    if (lexer->spec->dialect == DIALECT_PERL) {
        *token = next_perl_token(lexer);
    } else {
        *token = posix_token(lexer->spec, lexer->rest);
        lexer->rest = slice_from(lexer->rest, token->text.len);
    }
    return true;
}
