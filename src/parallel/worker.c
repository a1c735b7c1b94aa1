// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/worker.h"

#include <stdlib.h>

#include "memory-use.h"
#include "parallel/allowance.h"
#include "xalloc.h"

static bool advance(void *context) {
    (void)context;
    return false;
}

// The last line of a file is left to the main executor, so none of a worker's is $.
static bool has_more(void *context) {
    (void)context;
    return true;
}

static struct writer *writer_for(void *context, const struct script_file *file) {
    const struct worker *worker = context;
    return file->kind == FILE_STDOUT && worker->settings->shares_standard_output
               ? worker_output(worker)
               : &worker->outputs[file->index];
}

static void set_up(struct worker *worker) {
    const struct worker_settings *settings = worker->settings;
    const size_t file_count = settings->program->file_count;
    memory_claim(allowance_for_executor(settings->program));
    worker->outputs = xcalloc(file_count + 1, sizeof *worker->outputs);
    for (struct writer *writer = worker->outputs; writer <= worker->outputs + file_count;
         writer++) {
        writer_open(writer, &worker->writers, WRITER_NO_FILE, "");
        writer_hold(writer);
    }
    worker->standard_input =
        (struct standard_input){settings->executor.stream, .hooks = &worker->executor.hooks};
    executor_init(
        &worker->executor, settings->program, settings->executor,
        (struct executor_host){
            .source = {advance, has_more, worker},
            .files = {writer_for, .context = worker, &worker->writers, &worker->standard_input},
            .output = worker_output(worker),
        });
    worker->bulk = bulk_attach(&worker->executor);
}

void worker_prepare(struct worker *worker) {
    if (!worker->bulk)
        set_up(worker);
    abandon_if_cancelled();
    memory_check();
}

void worker_clear(struct worker *worker) {
    const bool found_no_room = allowance_memory_left() == 0;
    if (worker->bulk) {
        memory_release(allowance_for_executor(worker->settings->program));
        bulk_free(worker->bulk);
        executor_free(&worker->executor);
        for (size_t i = 0; i <= worker->settings->program->file_count; i++)
            buffer_free(&worker->outputs[i].pending);
    }
    free(worker->outputs);
    *worker = (struct worker){worker->settings, .found_no_room = found_no_room};
}
