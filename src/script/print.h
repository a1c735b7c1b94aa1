// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The canonical form of a command, as --debug shows it.
#ifndef SCRIPT_PRINT_H
#define SCRIPT_PRINT_H

#include "script/program.h"

// Without indentation or a final newline.
void print_command(struct buffer *out, const struct command *command);

void print_regex(struct buffer *out, const struct regex *regex);

// Text with backslashes and unprintable bytes as escapes.
void print_escaped(struct buffer *out, struct slice text);

#endif
