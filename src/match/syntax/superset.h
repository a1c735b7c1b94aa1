// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// An extended regex over bytes that matches wherever a tree does, and in other places too. gnulib's
// dfa can run it although it cannot read the pattern itself, and so rule a text out in linear time.
#ifndef MATCH_SYNTAX_SUPERSET_H
#define MATCH_SYNTAX_SUPERSET_H

#include "match/syntax/analysis.h"

// Between brackets, each byte is written after a backslash.
void superset_write(struct analysis analysis, struct buffer *out);

#endif
