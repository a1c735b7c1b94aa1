// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Why no regex of a script matches a text. A cause counts only if a regex does match a line once
// that is taken out of it.
#ifndef JOB_MISMATCH_H
#define JOB_MISMATCH_H

#include "exec/regexes.h"

enum mismatch { MISMATCH_UNKNOWN, MISMATCH_MARK, MISMATCH_CR, MISMATCH_INVALID };

// `sample` is the start of a file, and padded.
enum mismatch find_mismatch(struct regexes *regexes, struct slice sample);

#endif
