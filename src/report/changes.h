// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What a run says about its changes: --summary, --must-change and --check.
#ifndef REPORT_CHANGES_H
#define REPORT_CHANGES_H

#include "diff/confirm.h"
#include "report/attribution.h"

// Set the first three members and zero the rest.
struct report {
    const struct run_options *options;
    const struct executor *executor;
    struct writer *standard_output;
    struct attribution *attribution; // or null
    uintmax_t counted;               // the executor's replacements up to the end of the last file
    uintmax_t changed_files;
    uintmax_t replacements; // in those
    bool is_partial;        // some were declined, so their number is not known
    bool lacks_change;
};

// When a file's outcome has been committed.
void report_file(struct report *report, const char *name, bool is_changed,
                 struct hunk_verdict verdict);

// For a file that the script has not seen.
void report_unchanged(struct report *report, const char *name);

// Returns false if a change that had to be made was not, or --check has found one.
bool report_finish(struct report *report);

#endif
