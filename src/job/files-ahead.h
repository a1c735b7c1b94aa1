// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Many files on many cores. The main thread goes through its operands just as it does without
// threads, listing each directory when it gets there. A second walk goes ahead of it and gives what
// it finds to the workers. Where the two agree on a name, there is a guess for the main thread to
// check; see file-guess.h. Where they do not, because the tree has changed, the guess is dropped.
#ifndef JOB_FILES_AHEAD_H
#define JOB_FILES_AHEAD_H

#include "job/file-guess.h"

struct files_ahead;

// Null if there are no threads to be had. The executor has not run yet.
struct files_ahead *files_ahead_new(struct threads *threads, const struct document_context *shared,
                                    const struct executor *executor);

// The finished guess for the operand whose turn has come, or null if there is none.
struct file_guess *files_ahead_take(struct files_ahead *ahead, const struct operand *operand);

// Hands it back, whether or not it was used.
void files_ahead_return(struct files_ahead *ahead, struct file_guess *guess, bool was_used);

// After the last file: asks the workers to stop.
void files_ahead_cancel(struct files_ahead *ahead);

// The threads have to have ended.
void files_ahead_free(struct files_ahead *ahead);

#endif
