// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Compiling a regex of the script.
#ifndef SCRIPT_PATTERN_H
#define SCRIPT_PATTERN_H

#include "script/scanner.h"

// Compiles a regex; `flags` has the fields that the flags after it set.
struct regex *compile_regex(struct parser *parser, struct delimited pattern,
                            struct regex_spec flags);

#endif
