// Wires an engine to its input files, its outputs and its shortcuts.
#include <config.h>

#include "job/job.h"

#include "bulk/bulk.h"
#include "exec/cycle.h"
#include "job/inputs.h"

struct job {
    struct engine engine;
    struct written_files written;
    struct inputs inputs;
};

static bool advance(void *context) {
    return inputs_advance(&((struct job *)context)->inputs);
}

static bool has_more(void *context) {
    return inputs_have_more(&((struct job *)context)->inputs);
}

static struct writer *writer_for(void *context, const struct script_file *file) {
    return written_files_get(&((struct job *)context)->written, file);
}

static void flush(void *context) {
    written_files_flush(&((struct job *)context)->written);
}

static void set_up(struct job *job, const struct program *program,
                   const struct run_options *options) {
    const struct engine_settings settings = {
        {options->nul_lines ? '\0' : '\n', options->unbuffered, options->text},
        options->quiet,
        options->delay_files,
        options->line_length};
    struct writer *standard_output = &job->written.standard_output;
    written_files_init(&job->written, program, options);
    inputs_init(&job->inputs, &job->engine, &job->written, settings.stream);
    engine_init(
        &job->engine, program, settings,
        (struct engine_host){
            .source = {advance, has_more, job},
            .files = {writer_for, flush, job, &job->written.writers, &job->inputs.standard_input},
            .output = standard_output,
            .trace = options->debug ? standard_output : NULL,
        });
}

int run_program(const struct program *program, const struct run_options *options) {
    struct job job;
    set_up(&job, program, options);
    struct bulk *bulk = bulk_attach(&job.engine);
    diag_follow_input(&job.engine.input.place);
    if (options->debug)
        trace_program(&job.engine.tracer, &job.engine.regexes);
    if (options->in_place && !options->diff && options->file_count == 0)
        diag_fatal(_("no input files"));

    run_cycles(&job.engine);

    inputs_finish(&job.inputs);
    written_files_close(&job.written);
    diag_follow_input(NULL);
    const enum exit_status status = job.inputs.status;
    const int quit_status = job.engine.quit_status;
    bulk_free(bulk);
    engine_free(&job.engine);
    inputs_free(&job.inputs);
    return status == STATUS_UNREADABLE || quit_status == 0 ? (int)status : quit_status;
}
