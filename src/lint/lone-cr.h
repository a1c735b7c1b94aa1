// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Script files whose lines end in CR alone. To sed such a file is one line, so a comment or a text
// swallows all that follows it, and without any error.
#ifndef LINT_LONE_CR_H
#define LINT_LONE_CR_H

#include "script/program.h"

// The first CR in `source` that seems meant as the end of a line, or null. `program` may be
// unfinished.
const char *find_lone_cr(const struct program *program, const struct source *source);

// What to say about it, translated.
const char *lone_cr_advice(void);

#endif
