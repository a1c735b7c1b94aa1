// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The line of a script with a caret under one place, cut to the width of the terminal.
#ifndef LINT_EXCERPT_H
#define LINT_EXCERPT_H

#include "script/source.h"

void append_excerpt(struct buffer *out, struct position caret, bool colour);

#endif
