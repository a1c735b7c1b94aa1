// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Reading the text, file name or strings that follow a command.
#ifndef SCRIPT_ARGUMENTS_H
#define SCRIPT_ARGUMENTS_H

#include "script/parser.h"

void parse_text(struct parser *parser, struct command *command);
void continue_text(struct parser *parser);
void finish_text(struct parser *parser);
struct slice parse_file_name(struct parser *parser);
struct script_file *parse_file(struct parser *parser, bool written);
void parse_transliteration(struct parser *parser, struct command *command);
void refuse_in_sandbox(struct parser *parser);

#endif
