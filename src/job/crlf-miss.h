// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a regex has missed a line only because that ends in CR LF. This is asked of every file in
// which nothing matches, so it has to be cheap; mismatch.h looks for more causes in a few.
#ifndef JOB_CRLF_MISS_H
#define JOB_CRLF_MISS_H

#include "exec/regexes.h"

// False if no regex asks for the end of a line, so that the text need not be looked at.
bool crlf_may_matter(const struct program *program);

// `text` does not start or end in the middle of a line, and PADDING bytes after it can be read.
bool crlf_hides_match(struct regexes *regexes, struct slice text);

#endif
