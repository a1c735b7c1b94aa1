// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/executor.h"

static void before_move(void *context) {
    struct engine *engine = context;
    writers_settle(engine->files.host.writers);
    space_leave_reader(engine->pattern);
    space_leave_reader(engine->hold);
}

// Whoever is at the other end of a pipe may be waiting for our output before writing more.
static void before_wait(void *context) {
    writers_flush(((struct engine *)context)->files.host.writers);
}

void engine_init(struct engine *engine, const struct program *program,
                 struct engine_settings settings, struct engine_host host) {
    const char delimiter = settings.stream.delimiter;
    struct style *style = settings.stream.text ? &engine->style : NULL;
    settings.quiet |= program->quiet;
    *engine = (struct engine){
        .program = program,
        .settings = settings,
        .steps = steps_new(program, host.trace != NULL),
        .pattern = &engine->spaces[0],
        .hold = &engine->spaces[1],
        .replaced_text_was_terminated = true,
        .output = {host.output, delimiter, .style = style},
        .tracer.writer = host.trace,
        .files = {program, host.files, settings.stream, .style = style},
        .hooks = {before_move, before_wait, engine},
    };
    spaces_init(engine->spaces, settings.stream.text);
    regexes_init(&engine->regexes, program);
    input_init(&engine->input, delimiter, host.source, style);
    files_open(&engine->files, settings.delay_files);
}

void engine_start_afresh(struct engine *engine) {
    engine->input.place.line = 0;
    space_clear(engine->hold);
    steps_reset_ranges(&engine->steps);
    files_rewind(&engine->files);
}

void engine_begin_document(struct engine *engine, struct stream *stream, struct writer *writer) {
    input_set_reader(&engine->input, &stream->reader);
    engine->output.writer = writer;
    engine->style.decoder = &stream->decoder;
    engine->style.crlf = false;
    engine->regexes.matched = false;
    writer->saved.chosen = false;
}

void engine_free(struct engine *engine) {
    files_close(&engine->files);
    input_free(&engine->input);
    regexes_free(&engine->regexes);
    steps_free(&engine->steps);
    spaces_free(engine->spaces);
    append_free(&engine->appends);
    case_tables_free(&engine->cases);
    buffer_free(&engine->scratch);
    buffer_free(&engine->style.encoded);
    buffer_free(&engine->style.with_crs);
    buffer_free(&engine->tracer.line);
}
