// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "report/progress.h"

#include <unistd.h>

#include "clock.h"
#include "diag.h"

enum { FIRST_DELAY = NANOSECONDS, INTERVAL = NANOSECONDS / 10, MEGABYTE = 1000000 };

struct progress progress_begin(struct writer *standard_output, bool is_wanted) {
    return (struct progress){standard_output,
                             .due = is_wanted ? monotonic_time() + FIRST_DELAY : INT64_MAX};
}

// Output that goes to the terminal too shows progress enough.
static void make_way(void *context, struct slice bytes) {
    (void)bytes;
    diag_clear_progress();
    ((struct progress *)context)->due = monotonic_time() + FIRST_DELAY;
}

// A pager at the other end of a pipe draws on the same terminal.
static bool has_terminal_to_itself(const struct progress *progress) {
    const mode_t output = progress->standard_output->status.st_mode;
    return isatty(STDERR_FILENO) && !S_ISFIFO(output) && !S_ISSOCK(output);
}

void progress_update(struct progress *progress, off_t bytes) {
    if (progress->due == INT64_MAX || monotonic_time() < progress->due)
        return;
    if (!has_terminal_to_itself(progress)) {
        progress->due = INT64_MAX;
        return;
    }
    if (isatty(STDOUT_FILENO))
        progress->standard_output->tap = (struct tap){make_way, progress};
    struct buffer line = {0};
    buffer_printf(&line, _("%s: at file %ju, %jd MB into it"), diag_program(), progress->files,
                  (intmax_t)(bytes / MEGABYTE));
    diag_show_progress(buffer_string(&line));
    buffer_free(&line);
    progress->due = monotonic_time() + INTERVAL;
}
