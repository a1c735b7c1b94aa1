// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The line that shows, on a terminal, how far a long edit has come.
#ifndef REPORT_PROGRESS_H
#define REPORT_PROGRESS_H

#include <sys/types.h>

#include "io/writer.h"

struct progress {
    struct writer *standard_output;
    int64_t due; // the time of the next update; never, if there is to be none
    uintmax_t files;
};

struct progress progress_begin(struct writer *standard_output, bool is_wanted);

// `bytes` of the current file have been read. This costs next to nothing until an update is due.
void progress_update(struct progress *progress, off_t bytes);

#endif
