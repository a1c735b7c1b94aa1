// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What a walk has left out, so that no file is missed in silence.
#ifndef JOB_OMISSIONS_H
#define JOB_OMISSIONS_H

#include "job/operands.h"

// The files that were passed over after the walk had found them. All zeros is none.
struct omissions {
    uintmax_t utf16;
    struct tally backups;
    struct tally saved_diffs;
    struct tally with_control; // see PASSED_CONTROL
};

// At the end of the run, after the totals of --summary.
void omissions_tell(struct omissions *omissions, struct operands *operands);

void omissions_free(struct omissions *omissions);

#endif
