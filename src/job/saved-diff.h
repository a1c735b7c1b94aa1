// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --save-diff: a record of the edits that were made, which patch -R undoes. A file's diff is
// written before the file is replaced, and taken back if that fails, so however the run ends, the
// two agree.
#ifndef JOB_SAVED_DIFF_H
#define JOB_SAVED_DIFF_H

#include "run-options.h"
#include "script/program.h"

struct saved_diff;

// Exits with a message if the file cannot be created, has something in it, or gets other output
// too.
struct saved_diff *saved_diff_open(const struct run_options *options,
                                   const struct program *program);

// Records the edit and makes it, or returns false after a message. Hold signals around this.
bool saved_diff_commit(struct saved_diff *saved, struct edit *edit);

// Whether a file that starts so is the record of some run.
bool saved_diff_recognise(struct slice start);

// It may be null.
void saved_diff_close(struct saved_diff *saved);

#endif
