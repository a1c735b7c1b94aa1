// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Escapes and variables.
#ifndef SCRIPT_ESCAPES_H
#define SCRIPT_ESCAPES_H

#include "script/parser.h"

enum escape_context { IN_TEXT, IN_SHELL, IN_TRANSLITERATION, IN_REGEX, IN_REPLACEMENT };

// Replaces \n, \x41 and the like. In a regex or a replacement other escapes are left for the
// next stage; elsewhere they lose their backslash.
struct slice decode_escapes(struct parser *parser, struct slice text, enum escape_context context);

// Whether `text` starts with \V{ and that has a meaning here.
bool starts_variable(const struct parser *parser, struct slice text);

// The variable of the \V{name} at `*at`, which is moved past it. In a replacement, `group` is not
// null, and gets the 1 of \V{table:1}, or else 0.
const struct variable *take_variable(struct parser *parser, struct slice text, size_t *at,
                                     struct slice *group);

// Replaces variables and nothing else.
struct slice expand_variables(struct parser *parser, struct slice text);

#endif
