// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The input files as one source of lines. Each is opened when the executor gets there, or when it
// has to know whether a line is the last, and its outcome is settled when the executor leaves it.
// The parts of a file that workers have done never reach it.
#ifndef JOB_INPUTS_H
#define JOB_INPUTS_H

#include "job/approval.h"
#include "job/input-file.h"
#include "job/overlap.h"
#include "job/written-files.h"
#include "parallel/splitter.h"
#include "report/changes.h"
#include "report/notes.h"
#include "report/progress.h"

struct inputs {
    struct executor *executor;
    struct written_files *written;
    struct document_context shared;
    struct standard_input standard_input;
    struct overlap overlap;
    struct previews previews;
    struct operands operands;
    struct input_file *current;
    struct input_file *ahead; // opened early, to see whether a line is the last
    struct input_file slots[2];
    enum exit_status status;
    bool has_suggested_copy;
    struct report report;
    struct notes notes;
    struct progress progress;
    struct approval approval;
    struct splitter *splitter; // null unless lines can go to workers; the job sets and frees it
};

// The executor need not have been set up yet.
void inputs_init(struct inputs *inputs, struct executor *executor, struct written_files *written,
                 struct stream_settings settings);

// What a line_source does; `context` is the inputs.
bool inputs_advance(void *context);
bool inputs_have_more(void *context);

// After the last cycle.
void inputs_finish(struct inputs *inputs);

void inputs_free(struct inputs *inputs);

#endif
