// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The only ways in which anything gets into the program.
#ifndef S2P_QUOTE_H
#define S2P_QUOTE_H

#include "s2p/generator.h"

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

#endif
