// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/piece.h"

#include <assert.h>
#include <stdlib.h>

#include "clock.h"
#include "exec/cycle.h"
#include "parallel/allowance.h"
#include "tuning.h"
#include "xalloc.h"

struct piece_output {
    struct buffer bytes;
    struct saved_form saved; // that the worker took for granted
};

struct reader piece_reader(const struct piece *piece) {
    return (struct reader){.delimiter = piece->text.data[piece->text.len - 1],
                           .at_end = true,
                           .unread = piece->text,
                           .block = piece->block,
                           .delivered = piece->text.len};
}

static void run_lines(struct worker *worker) {
    if (run_cycles(&worker->executor))
        abandon(); // quitting is for the main executor
    writers_settle(&worker->writers);
    // The text that it may be a view of is about to go.
    space_clear(worker->executor.hold_space);
}

static void run(void *context) {
    struct piece *piece = context;
    struct worker *worker = piece->worker;
    struct executor *executor = &worker->executor;
    worker_prepare(worker);
    const int64_t start = monotonic_time();
    struct stream stream = {piece_reader(piece), {.check = piece->check, .form = piece->form}};
    executor_begin_document(executor, &stream, worker_output(worker));
    executor->input.place.name = piece->file_name;
    state_load(&piece->guessed, executor);
    for (size_t i = 0; i < piece->output_count; i++)
        worker->outputs[i].saved = piece->outputs[i].saved;

    run_lines(worker);

    state_save(&piece->after, executor);
    piece->output_size = 0;
    for (size_t i = 0; i < piece->output_count; i++) {
        writer_swap_held(&worker->outputs[i], &piece->outputs[i].bytes);
        piece->output_size += piece->outputs[i].bytes.len;
    }
    piece->time = monotonic_time() - start;
}

bool piece_run(struct piece *piece, struct worker *worker) {
    piece->worker = worker;
    worker_cancellation = &piece->cancelled;
    const bool completed = speculate(run, piece);
    worker_cancellation = NULL;
    if (!completed)
        worker_clear(worker); // the executor may have been halfway through a command
    return completed;
}

// The main executor's counterpart of one of a worker's outputs. Null if that has not been opened.
static struct output *output_at(struct executor *executor, size_t index) {
    return index == executor->program->file_count ? &executor->output
                                                  : files_output_if_open(&executor->files, index);
}

void piece_prepare(struct piece *piece, struct executor *executor, uintmax_t line) {
    if (!piece->outputs) {
        piece->output_count = executor->program->file_count + 1;
        piece->outputs = xcalloc(piece->output_count, sizeof *piece->outputs);
    }
    piece->state = PIECE_RUNNING;
    piece->cancelled = false;
    piece->file_name = executor->input.place.name;
    state_save(&piece->guessed, executor);
    piece->guessed.line = line;
    piece->form = executor->style.decoder->form;
    piece->check = executor->style.decoder->check;
    for (size_t i = 0; i < piece->output_count; i++) {
        const struct output *output = output_at(executor, i);
        piece->outputs[i].saved = output ? output->writer->saved : (struct saved_form){0};
    }
}

static bool was_guessed_right(const struct piece *piece, struct executor *executor) {
    for (size_t i = 0; i < piece->output_count; i++) {
        const struct output *output = output_at(executor, i);
        const bool has_bytes = piece->outputs[i].bytes.len > 0;
        // A byte-order mark is written once, and a missing delimiter made up for, by the main
        // executor.
        if (output ? output->owes_delimiter ||
                         (has_bytes && output->style && !piece->outputs[i].saved.chosen)
                   : has_bytes)
            return false;
    }
    return state_was_guessed_right(&piece->guessed, executor);
}

void piece_cancel_if_wrong(struct piece *piece, const struct executor *executor) {
    if (!piece->cancelled && !state_was_guessed_right(&piece->guessed, executor))
        piece->cancelled = true;
}

bool piece_accept(const struct piece *piece, struct executor *executor) {
    assert(!speculates_on_worker());
    const bool was_right = was_guessed_right(piece, executor);
    if (!was_right)
        count_use(PATH_WRONG_GUESS);
    if (!was_right || piece->state == PIECE_ABANDONED)
        return false;
    count_use(PATH_PIECE);
    state_advance(executor, &piece->guessed, &piece->after);
    return true;
}

void piece_write(const struct piece *piece, struct executor *executor) {
    assert(!speculates_on_worker() && piece->state == PIECE_FINISHED);
    for (size_t i = 0; i < piece->output_count; i++) {
        if (piece->outputs[i].bytes.len > 0) {
            struct writer *writer = output_at(executor, i)->writer;
            writer_put(writer, buffer_slice(&piece->outputs[i].bytes));
            writer_end_record(writer);
        }
    }
}

size_t piece_size_for(size_t bytes, int64_t time, size_t output) {
    enum { TINY = 5, TIME = NANOSECONDS / 1000, OUTPUT = 2 * PIECE_LARGEST };
    const int64_t by_time = (int64_t)bytes * TIME / MAX(time, 1);
    const int64_t by_output = (int64_t)bytes * OUTPUT / (int64_t)MAX(output, 1);
    return tuning.parallel
               ? TINY
               : (size_t)MAX(PIECE_SMALLEST, MIN(PIECE_LARGEST, MIN(by_time, by_output)));
}

// It may have been given up for having too much output.
size_t piece_next_size(const struct piece *piece, size_t size) {
    return piece->state == PIECE_ABANDONED
               ? MIN(size, MAX(size / 2, PIECE_SMALLEST))
               : piece_size_for(piece->text.len, piece->time, piece->output_size);
}

static void release_text(struct piece *piece) {
    for (size_t i = 0; i < piece->output_count; i++)
        buffer_free(&piece->outputs[i].bytes);
    buffer_free(&piece->block);
}

void piece_retire(struct piece *piece) {
    if (piece->state == PIECE_ABANDONED || allowance_memory_left() < allowance_memory() / 4)
        release_text(piece);
    piece->state = PIECE_FREE;
}

void piece_free(struct piece *piece) {
    release_text(piece);
    free(piece->outputs);
    state_free(&piece->guessed);
    state_free(&piece->after);
}
