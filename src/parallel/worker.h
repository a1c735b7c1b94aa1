// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A worker is one more engine, whose output stays in memory. It can give up at any point, without
// a message; what it was doing is then left to the main thread, which reports any error properly.
#ifndef PARALLEL_WORKER_H
#define PARALLEL_WORKER_H

#include "bulk/bulk.h"

struct worker_settings {
    const struct program *program;
    struct engine_settings engine;
    bool shares_standard_output; // w /dev/stdout goes where the pattern space does
};

struct worker {
    const struct worker_settings *settings;
    struct engine engine;
    struct bulk *bulk;
    bool more_follows;   // the lines that it has been given
    struct buffer block; // for the reader of a whole file
    struct writers writers;
    struct writer *outputs; // one for each of the program's files, and then the main one
    struct standard_input standard_input; // never opened
};

// More than this in one output makes it give up.
enum { WORKER_MOST_OUTPUT = 4 * 1024 * 1024 };

struct worker *worker_new(const struct worker_settings *settings);

static inline struct writer *worker_output(const struct worker *worker) {
    return &worker->outputs[worker->settings->program->file_count];
}

// Gives up if the script quits.
void worker_run_cycles(struct worker *worker);

void worker_free(struct worker *worker);

#endif
