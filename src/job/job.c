// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Wires the cycle to its input files, its outputs, its shortcuts and its workers. A map of this
// folder, in the order in which a file meets its parts:
//
//   operands.c       names the next file: an operand, or one below a directory
//   document.c       opens it
//   screening.c      passes over a file of a tree that is binary or has no match;
//                    firing.c says whether the script could do anything in it
//   input-file.c     gives its lines to the cycle; inputs.c does so for one file after another
//   outcome.c        sends the output to stdout, to the file's replacement, or into a diff
//   approval.c       --confirm
//   saved-diff.c     --save-diff
//
//   written-files.c  the files of w; overlap.c is for an input that is also standard output
//
// What the user is told about all this is in report/.
#include <config.h>

#include "job/job.h"

#include <stdlib.h>

#include "bulk/bulk.h"
#include "exec/cycle.h"
#include "job/inputs.h"
#include "script/independence.h"

struct job {
    struct executor executor;
    struct written_files written;
    struct inputs inputs;
};

static struct writer *writer_for(void *context, const struct script_file *file) {
    return written_files_get(&((struct job *)context)->written, file);
}

static void flush(void *context) {
    written_files_flush(&((struct job *)context)->written);
}

static void offer_threads(struct job *job, const struct run_options *options,
                          struct independence facts) {
    facts.of_lines &= (options->allowed_ahead & AHEAD_LINES) != 0;
    // With --text, a NUL-ended record need not show whether the file has CR LF, so a worker could
    // not tell. And after q, the offset to seek back to could not be found from decoded
    // pieces.
    facts.of_lines &= !(options->text && (options->nul_lines || facts.may_quit));
    // A worker writes all that a piece gives one output before it turns to the next output. If two
    // lead to one place, as on a terminal, their lines would come out of order.
    facts.of_lines &= !job->written.share_a_place;
    if (options->jobs == 1 || options->confirm || !facts.of_lines)
        return;
    const struct worker_settings settings = {job->executor.program, job->executor.settings,
                                             !edits_files(options)};
    job->inputs.splitter = splitter_new(&job->executor, settings, facts, options->jobs);
}

static void set_up(struct job *job, const struct program *program,
                   const struct run_options *options) {
    const struct independence facts = independence_of(program);
    // Under -u a pipe is read byte by byte only if another process may get what is left, as in (sed
    // -u 1q; cat).
    const bool reads_no_further = options->unbuffered && (facts.may_quit || facts.shares_input);
    const struct executor_settings settings = {
        {line_delimiter(options), reads_no_further, options->text},
        options->quiet,
        options->delay_files,
        options->line_length,
        options->summary || options->each_must_change || options->or_append.data};
    struct writer *standard_output = &job->written.standard_output;
    written_files_init(&job->written, program, options);
    inputs_init(&job->inputs, &job->executor, &job->written, settings.stream);
    for (const struct script_file *file = program->files; file; file = file->next)
        if (file->written && file->kind == FILE_NAMED)
            operands_skip_name(&job->inputs.operands, file->name);
    executor_init(
        &job->executor, program, settings,
        (struct executor_host){
            .source = {inputs_advance, inputs_have_more, &job->inputs},
            .files = {writer_for, flush, job, &job->written.writers, &job->inputs.standard_input},
            .output = standard_output,
            .trace = options->debug ? standard_output : NULL,
        });
    // Once lines are joined, or come back from the hold space, the output is no longer that of the
    // last one read.
    if (options->confirm && !options->nul_lines && !program_has(program, "DgGNx"))
        job->executor.origins = &job->inputs.approval.origins;
    if (options->confirm && options->each_must_change)
        job->inputs.report.attribution = attribution_new(&job->executor, options);
    offer_threads(job, options, facts);
}

int run_program(const struct program *program, const struct run_options *options) {
    static struct job job;
    set_up(&job, program, options);
    diag_follow_input(&job.executor.input.place);
    if (options->debug)
        trace_program(&job.executor.tracer, &job.executor.regexes);
    if (replaces_files(options) && names_no_files(options) && !options->recursive)
        diag_fatal(_("no input files"));
    // --confirm has to know what each line has become, which only the cycle tells.
    struct bulk *bulk = options->confirm ? NULL : bulk_attach(&job.executor);

    run_cycles(&job.executor);

    inputs_finish(&job.inputs);
    written_files_close(&job.written);
    diag_follow_input(NULL);
    const int status = job.inputs.status == STATUS_UNREADABLE ||
                               job.inputs.status == STATUS_FAILURE || job.executor.quit_status == 0
                           ? (int)job.inputs.status
                           : job.executor.quit_status;
    if (job.inputs.splitter && !splitter_free(job.inputs.splitter))
        exit(status);
    if (bulk)
        bulk_free(bulk);
    executor_free(&job.executor);
    inputs_free(&job.inputs);
    return status;
}
