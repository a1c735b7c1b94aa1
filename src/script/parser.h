// What the parts of the compiler share.
#ifndef SCRIPT_PARSER_H
#define SCRIPT_PARSER_H

#include <setjmp.h>

#include "script/compile.h"

enum { END = -1 };

struct parser {
    const struct script *script;
    struct program *program;
    struct script_error *error;
    jmp_buf on_error;

    const struct source *source;
    size_t at; // also what an error reports: the characters read so far
    enum conformance conformance;

    ptrdiff_t command_capacity;
    size_t open_block;     // the innermost {, or UNSET; its `target` is the next one out
    size_t unfinished;     // the command whose text goes on in the next source, or UNSET
    struct buffer pending; // that text so far
    struct regex **last_regex;
    struct buffer scratch[2];
};

static inline bool in_posix_mode(const struct parser *parser) {
    return parser->conformance == CONFORM_POSIX;
}

static inline bool in_perl_mode(const struct parser *parser) {
    return parser->source->syntax.dialect == DIALECT_PERL;
}

static inline bool in_psed(const struct parser *parser) {
    return parser->script->personality == AS_PSED;
}

// scanner.c: characters, words and errors

_Noreturn void fail(struct parser *parser, const char *format, ...) PRINTF_LIKE(2);
_Noreturn void fail_with(struct parser *parser, enum fault fault, const char *format, ...)
    PRINTF_LIKE(3);
// For errors found after reading is over, which are reported without a character number.
_Noreturn void fail_at(struct parser *parser, struct position position, const char *format, ...)
    PRINTF_LIKE(3);
// For those that GNU sed reports with no place at all, and with status 4.
_Noreturn void fail_bare(struct parser *parser, enum fault fault, const char *format, ...)
    PRINTF_LIKE(3);

int next_char(struct parser *parser);
int next_nonblank(struct parser *parser);
void put_back(struct parser *parser, int character);
struct slice read_since(const struct parser *parser, size_t start);

// The digits that come next, perhaps none.
uintmax_t read_number(struct parser *parser);
struct slice read_label(struct parser *parser);
void read_end_of_command(struct parser *parser);

// The text between two delimiters.
struct delimited {
    struct slice written;
    struct slice text; // without the backslashes that protected delimiters and newlines
};

// Reads up to and including `delimiter`. False if the line ends first.
bool read_delimited(struct parser *parser, int delimiter, bool is_regex, struct delimited *result);

// escapes.c

enum escape_context { IN_TEXT, IN_SHELL, IN_TRANSLITERATION, IN_REGEX, IN_REPLACEMENT };

// Replaces \n, \x41 and the like. In a regex or a replacement other escapes are left for the
// next stage; elsewhere they lose their backslash.
struct slice decode_escapes(struct parser *parser, struct slice text, enum escape_context context);

// Whether `text` starts with \V{ and that has a meaning here.
bool starts_variable(const struct parser *parser, struct slice text);

// The value of the \V{name} at `*at`, which is moved past it.
struct slice take_variable(struct parser *parser, struct slice text, size_t *at);

// Replaces variables and nothing else.
struct slice expand_variables(struct parser *parser, struct slice text);

// pattern.c

// Compiles a regex; `flags` has the fields that the flags after it set.
struct regex *compile_regex(struct parser *parser, struct delimited pattern,
                            struct regex_spec flags);

// arguments.c

void parse_text(struct parser *parser, struct command *command);
void continue_text(struct parser *parser);
void finish_text(struct parser *parser);
struct slice parse_file_name(struct parser *parser);
struct script_file *parse_file(struct parser *parser, bool written);
void parse_transliteration(struct parser *parser, struct command *command);
void refuse_in_sandbox(struct parser *parser);

// substitution.c

void parse_substitution(struct parser *parser, struct command *command);

// link.c

void link_jumps(struct parser *parser);

#endif
