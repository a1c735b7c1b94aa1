// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Dealing with many lines at once. A forecast says what the script does to an ordinary line;
// here the lines in the reader's block are found to be ordinary, and given that treatment.
#ifndef BULK_FAST_FORWARD_H
#define BULK_FAST_FORWARD_H

#include "exec/executor.h"

struct fast_forward;

struct fast_forward *fast_forward_new(struct executor *executor);
void fast_forward_free(struct fast_forward *forward);

// The next two return how many of the following calls can be skipped; see backoff.h.

// Between cycles: deals with the lines ahead on which the script would do nothing new.
unsigned fast_forward_cycles(struct fast_forward *forward);

// Before the N at `step`: if the script would only come back to it, takes the lines ahead.
unsigned fast_forward_loop(struct fast_forward *forward, const struct step *step);

#endif
