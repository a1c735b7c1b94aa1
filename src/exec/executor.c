// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/executor.h"

static void before_move(void *context) {
    struct executor *executor = context;
    writers_settle(executor->files.host.writers);
    space_leave_reader(executor->pattern_space);
    space_leave_reader(executor->hold_space);
}

// Whoever is at the other end of a pipe may be waiting for our output before writing more.
static void before_wait(void *context) {
    writers_flush(((struct executor *)context)->files.host.writers);
}

void executor_init(struct executor *executor, const struct program *program,
                   struct executor_settings settings, struct executor_host host) {
    const char delimiter = settings.stream.delimiter;
    struct style *style = settings.stream.text ? &executor->style : NULL;
    settings.quiet |= program->quiet;
    *executor = (struct executor){
        .program = program,
        .settings = settings,
        .steps = steps_new(program, host.trace != NULL),
        .pattern_space = &executor->spaces[0],
        .hold_space = &executor->spaces[1],
        .replaced_text_was_terminated = true,
        .output = {host.output, delimiter, .style = style},
        .tracer.writer = host.trace,
        .files = {program, host.files, settings.stream, .style = style},
        .hooks = {before_move, before_wait, executor},
    };
    spaces_init(executor->spaces, settings.stream.text);
    regexes_init(&executor->regexes, program);
    input_init(&executor->input, delimiter, host.source, style);
    files_open(&executor->files, settings.delay_files);
}

void executor_start_afresh(struct executor *executor) {
    executor->input.place.line = 0;
    space_clear(executor->hold_space);
    steps_reset_ranges(&executor->steps);
    files_rewind(&executor->files);
}

void executor_begin_document(struct executor *executor, struct stream *stream,
                             struct writer *writer) {
    input_set_reader(&executor->input, &stream->reader);
    executor->output.writer = writer;
    executor->style.decoder = &stream->decoder;
    executor->style.crlf = false;
    executor->regexes.matched = false;
    writer->saved.chosen = false;
}

void executor_free(struct executor *executor) {
    files_close(&executor->files);
    input_free(&executor->input);
    regexes_free(&executor->regexes);
    steps_free(&executor->steps);
    spaces_free(executor->spaces);
    append_free(&executor->appends);
    case_tables_free(&executor->cases);
    buffer_free(&executor->scratch);
    buffer_free(&executor->style.encoded);
    buffer_free(&executor->style.with_crs);
    buffer_free(&executor->tracer.line);
}
