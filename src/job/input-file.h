// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// An input file on its way through an executor, with the outcome that belongs to it.
#ifndef JOB_INPUT_FILE_H
#define JOB_INPUT_FILE_H

#include "exec/executor.h"
#include "job/outcome.h"

// All zeros at first. It is reused for one file after another, which keeps its buffers.
struct input_file {
    struct operand operand; // that named it
    struct document document;
    struct outcome outcome;
};

// A file that a walk has found is also screened; see screening.h.
enum opening input_file_open(struct input_file *file, struct executor *executor,
                             struct document_context *shared);

// Gives the file's lines to the executor.
void input_file_begin(struct input_file *file, struct executor *executor,
                      struct writer *standard_output);

// Takes the file from the executor, and finishes its output. An edit is then ready in its temporary
// file, but has not been made; see outcome_commit.
void input_file_end(struct input_file *file, struct executor *executor,
                    struct writer *standard_output);

// Closes the file, whether or not its outcome has been committed.
void input_file_drop(struct input_file *file);

#endif
