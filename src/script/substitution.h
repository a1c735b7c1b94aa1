// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Reading an s command.
#ifndef SCRIPT_SUBSTITUTION_H
#define SCRIPT_SUBSTITUTION_H

#include "script/parser.h"

void parse_substitution(struct parser *parser, struct command *command);

#endif
