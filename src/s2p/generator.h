// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The Perl program as it grows, and the only ways in which anything gets into it.
#ifndef S2P_GENERATOR_H
#define S2P_GENERATOR_H

#include "diag.h"
#include "script/program.h"

// The options that a translated program obeys.
struct s2p_options {
    bool quiet;
    bool separate;
    bool nul_lines;
    bool delay_files;
    uintmax_t line_length;
};

struct generator {
    const struct program *program;
    struct s2p_options options;
    struct buffer *out;
    struct buffer mentions; // all our own code so far; it decides which helpers are included
    size_t depth;
    size_t range_count;
    bool tests_replacements; // the script has a t or a T
};

// Perl code. No text of the script may be among the arguments.
void emit(struct generator *generator, const char *format, ...) PRINTF_LIKE(2);

// Text of the script, for a place between double quotes or slashes. `special` lists what else
// needs a backslash there.
void append_perl_text(struct buffer *out, struct slice text, const char *special);

// As a whole string. File names stay bytes even where text is characters.
void emit_string(struct generator *generator, struct slice text);
void emit_file_name(struct generator *generator, const char *name);

void emit_indent(struct generator *generator);
void emit_comment(struct generator *generator, struct slice text);

#endif
