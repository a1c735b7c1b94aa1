// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Running one command on a whole block of lines.
#ifndef BULK_FILTER_H
#define BULK_FILTER_H

#include "exec/executor.h"

// `step` is one of a forecast's filters, and `lines` are whole lines with their delimiters.
// The result is either `lines` itself or the contents of `out`.
struct slice filter_lines(struct executor *executor, struct step *step, struct slice lines,
                          struct buffer *out);

// At most so many bytes come out of the filter for each that goes in.
size_t filter_growth(const struct step *step);

#endif
