// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What a walk has left out, so that no file is missed in silence.
#ifndef REPORT_OMISSIONS_H
#define REPORT_OMISSIONS_H

#include "run-options.h"

// At the end of the run, after the totals of --summary. `is_complete` says that there was a walk,
// and that no q has cut it short.
void omissions_tell(struct walk_record *record, const struct run_options *options,
                    bool is_complete);

#endif
