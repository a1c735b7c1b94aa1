// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which s commands have made a replacement that was not declined, for --must-change=each with
// --confirm. The questions are about hunks, so each replacement is traced to its input lines.
#ifndef REPORT_ATTRIBUTION_H
#define REPORT_ATTRIBUTION_H

#include "diff/hunks.h"
#include "exec/executor.h"
#include "run-options.h"

struct attribution;

// Becomes the executor's observer.
struct attribution *attribution_new(struct executor *executor, const struct run_options *options);

// `hunks` are those of the file that has just ended, with their answers.
void attribution_end_file(struct attribution *attribution, struct hunks hunks);

bool attribution_credits(const struct attribution *attribution, const struct step *step);

// It may be null.
void attribution_free(struct attribution *attribution);

#endif
