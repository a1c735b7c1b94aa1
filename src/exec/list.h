// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The l command: a text in a form that shows every byte.
#ifndef EXEC_LIST_H
#define EXEC_LIST_H

#include "exec/output.h"

// Lines are folded at `width`, unless that is 0.
void list_text(struct output *output, struct slice text, uintmax_t width, bool as_psed,
               struct buffer *scratch);

#endif
