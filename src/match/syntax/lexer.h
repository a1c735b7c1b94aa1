// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Splits a regex of any dialect into tokens, for whoever needs less than a tree, or has a regex
// that may be invalid. It is no parser: it knows just enough to tell plain characters from syntax,
// and which of Perl's options hold at each place. In a basic regex it takes ^, $ and * for syntax
// wherever they stand.
#ifndef MATCH_SYNTAX_LEXER_H
#define MATCH_SYNTAX_LEXER_H

#include "match/spec.h"

enum token_kind {
    TOKEN_CHAR,      // `character` stands for itself; it may be written as an escape
    TOKEN_BRACKET,   // [...]
    TOKEN_ASSERTION, // ^ $ \b and the like
    TOKEN_ITEM,      // a dot, or an escape such as \d or \x{e9}
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_BAR,
    TOKEN_REPEAT,
    TOKEN_NOTHING, // a comment, a setting of options, \Q or \E
    TOKEN_UNKNOWN, // the tokens that follow may belong to this one
};

struct perl_options {
    bool ignore_case;
    bool free_spacing;
    bool multiline;
    bool dot_all;
};

struct token {
    enum token_kind kind;
    struct slice text;
    struct slice character;
    int symbol; // in a basic or extended regex, the operator, however it is spelt: one of ( ) | * +
                // ? { }; or 0
    size_t depth; // of the groups around it
    struct perl_options options;
};

enum { PERL_DEEPEST = 256 }; // PCRE2 stops before that

struct lexer {
    const struct regex_spec *spec;
    struct slice rest;
    bool quoted;
    bool is_unsure; // it has met something that changes the syntax or the meaning, such as (?xx)
    size_t depth;
    struct perl_options options[PERL_DEEPEST];
};

// The first token of `text`, which is not empty, in a basic or extended regex. Those need no state.
struct token posix_token(const struct regex_spec *spec, struct slice text);

struct lexer lexer_new(const struct regex_spec *spec);

// Whether it is a dot without the S flag, or \N.
bool perl_stops_at_newline(const struct token *token);

// False at the end.
bool lexer_next(struct lexer *lexer, struct token *token);

#endif
