// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Dealing with many lines at once. A forecast says what the script does to an ordinary line;
// here the lines in the reader's block are found to be ordinary, and given that treatment.
#ifndef BULK_FAST_FORWARD_H
#define BULK_FAST_FORWARD_H

#include "exec/engine.h"

struct idle;

struct idle *idle_new(struct engine *engine);
void idle_free(struct idle *idle);

// Both return how many chances to let pass.

// Between cycles: deals with the lines ahead on which the script would do nothing new.
unsigned idle_skip_lines(struct idle *idle);

// Before the N at `step`: if the script would only come back to it, takes the lines ahead.
unsigned idle_gather_lines(struct idle *idle, const struct step *step);

#endif
