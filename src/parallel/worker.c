// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/worker.h"

#include <stdlib.h>

#include "exec/cycle.h"
#include "xalloc.h"

static bool advance(void *context) {
    (void)context;
    return false;
}

static bool has_more(void *context) {
    return ((const struct worker *)context)->more_follows;
}

static struct writer *writer_for(void *context, const struct script_file *file) {
    const struct worker *worker = context;
    return file->kind == FILE_STDOUT && worker->settings->shares_standard_output
               ? worker_output(worker)
               : &worker->outputs[file->index];
}

static void overflow(void *context, struct slice bytes) {
    (void)context;
    (void)bytes;
    diag_give_up();
}

struct worker *worker_new(const struct worker_settings *settings) {
    const size_t file_count = settings->program->file_count;
    struct worker *worker = xzalloc(sizeof *worker);
    worker->settings = settings;
    worker->outputs = xcalloc(file_count + 1, sizeof *worker->outputs);
    for (struct writer *writer = worker->outputs; writer <= worker->outputs + file_count;
         writer++) {
        writer_open(writer, &worker->writers, WRITER_NO_FILE, "");
        writer_hold(writer, WORKER_MOST_OUTPUT, (struct tap){overflow, NULL});
    }
    worker->standard_input =
        (struct standard_input){settings->engine.stream, .hooks = &worker->engine.hooks};
    engine_init(
        &worker->engine, settings->program, settings->engine,
        (struct engine_host){
            .source = {advance, has_more, worker},
            .files = {writer_for, .context = worker, &worker->writers, &worker->standard_input},
            .output = worker_output(worker),
        });
    worker->bulk = bulk_attach(&worker->engine);
    return worker;
}

void worker_run_cycles(struct worker *worker) {
    if (run_cycles(&worker->engine))
        diag_give_up();
    writers_settle(&worker->writers);
    // The text that it may be a view of is about to go.
    space_clear(worker->engine.hold);
}

void worker_free(struct worker *worker) {
    if (!worker)
        return;
    bulk_free(worker->bulk);
    engine_free(&worker->engine);
    for (size_t i = 0; i <= worker->settings->program->file_count; i++)
        buffer_free(&worker->outputs[i].pending);
    buffer_free(&worker->block);
    free(worker->outputs);
    free(worker);
}
