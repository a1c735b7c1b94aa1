// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A worker is one more executor, whose output stays in memory. All that it runs is speculation: at
// an error, or when it is cancelled, it abandons the work, which is then left to the main thread.
#ifndef PARALLEL_WORKER_H
#define PARALLEL_WORKER_H

#include "bulk/bulk.h"
#include "speculation.h"

struct worker_settings {
    const struct program *program;
    struct executor_settings executor;
    bool shares_standard_output; // w /dev/stdout goes where the pattern space does
};

// Set the first member and zero the rest. The executor is set up on first use.
struct worker {
    const struct worker_settings *settings;
    struct executor executor;
    struct bulk *bulk; // null until the executor has been set up
    struct writers writers;
    struct writer *outputs; // one for each of the program's files, and then the main one
    struct standard_input standard_input; // never opened
    bool found_no_room;                   // the allowance was used up when it was last cleared
};

// The first step of each speculation, which it may abandon.
void worker_prepare(struct worker *worker);

static inline struct writer *worker_output(const struct worker *worker) {
    return &worker->outputs[worker->settings->program->file_count];
}

// Frees its memory. It can be used again.
void worker_clear(struct worker *worker);

#endif
