// What the parts of s2p share.
#ifndef S2P_GENERATOR_H
#define S2P_GENERATOR_H

#include "diag.h"
#include "s2p/s2p.h"

struct generator {
    const struct program *program;
    struct s2p_options options;
    struct buffer *out;
    struct buffer mentions; // all our own code so far; it decides which helpers are included
    size_t depth;
    size_t range_count;
};

// quote.c: the only ways in which anything gets into the program

// Perl code. No text of the script may be among the arguments.
void emit(struct generator *generator, const char *format, ...) PRINTF_LIKE(2);

// Text of the script, for a place between double quotes or slashes. `special` lists what else
// needs a backslash there.
void emit_text(struct generator *generator, struct slice text, const char *special);

// As a whole string. File names stay bytes even where text is characters.
void emit_string(struct generator *generator, struct slice text);
void emit_file_name(struct generator *generator, const char *name);

void emit_indent(struct generator *generator);
void emit_comment(struct generator *generator, struct slice text);

// regex.c

// Declares the Perl-style regexes, and warns of the others where Perl may match differently.
void emit_regex_declarations(struct generator *generator);

// An expression that is true if the pattern space matches.
void emit_match(struct generator *generator, const struct regex *regex);

// An expression that substitutes, and is true if it did.
void emit_substitution(struct generator *generator, const struct substitution *substitution);

// helpers.c

// Appends the parts of runtime.pl that `mentions` calls for.
void append_helpers(struct buffer *out, struct buffer *mentions);

#endif
