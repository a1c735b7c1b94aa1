// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Why no regex of a script matches a text. A cause counts only if a regex does match once that is
// taken out of the text, as /a$/ does "a" but not "a" with a CR after it.
#ifndef REPORT_MISMATCH_H
#define REPORT_MISMATCH_H

#include "exec/regexes.h"

enum mismatch { MISMATCH_UNKNOWN, MISMATCH_MARK, MISMATCH_CR, MISMATCH_INVALID };

// Whether a regex asks for the end of a line. Otherwise CR LF is never the cause.
bool crlf_may_matter(const struct program *program);

// `sample` is the whole lines at the start of a file, and padded. `only_crlf` spares the search for
// other causes.
enum mismatch find_mismatch(struct regexes *regexes, struct slice sample, bool only_crlf);

#endif
