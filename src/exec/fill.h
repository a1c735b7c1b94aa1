// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The L command: a text with its paragraphs filled.
#ifndef EXEC_FILL_H
#define EXEC_FILL_H

#include "exec/output.h"

void fill_text(struct output *output, struct slice text, uintmax_t width, struct buffer *scratch);

#endif
