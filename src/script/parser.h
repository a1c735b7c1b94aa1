// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the parts of the compiler share.
#ifndef SCRIPT_PARSER_H
#define SCRIPT_PARSER_H

#include <setjmp.h>

#include "script/error.h"

enum { END = -1 };

struct parser {
    const struct script *script;
    struct program *program;
    struct script_error *error;
    sigjmp_buf on_error;

    const struct source *source;
    size_t at; // also what an error reports: the characters read so far
    enum conformance conformance;
    bool control_takes_bracket; // \c[ is one character, as in GNU sed 4.10

    ptrdiff_t command_capacity;
    size_t open_block;     // the innermost {, or UNSET; its `target` is the next one out
    size_t unfinished;     // the command whose text goes on in the next source, or UNSET
    struct buffer pending; // that text so far
    struct regex **last_regex;
    struct script_file **last_file;
    struct buffer scratch[2];
};

static inline bool in_posix_mode(const struct parser *parser) {
    return parser->conformance == CONFORM_POSIX;
}

static inline bool in_posix_2024_mode(const struct parser *parser) {
    return in_posix_mode(parser) && parser->source->syntax.posix_2024;
}

static inline bool in_perl_mode(const struct parser *parser) {
    return parser->source->syntax.dialect == DIALECT_PERL;
}

static inline bool in_psed(const struct parser *parser) {
    return parser->script->personality == AS_PSED;
}

#endif
