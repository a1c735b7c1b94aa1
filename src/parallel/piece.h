// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Some whole lines of a file, run by a worker as if the main executor had come to them.
#ifndef PARALLEL_PIECE_H
#define PARALLEL_PIECE_H

#include "exec/state.h"
#include "parallel/worker.h"

enum piece_state { PIECE_FREE, PIECE_RUNNING, PIECE_FINISHED, PIECE_ABANDONED };

enum { PIECE_SMALLEST = 2 * 1024, PIECE_LARGEST = 128 * 1024 }; // unless a line is longer

// All zeros at first. One may be used again and again.
struct piece {
    enum piece_state state;
    struct worker *worker; // while it runs
    atomic_bool cancelled;
    struct piece *next;
    struct buffer block;
    struct slice text; // in `block`

    const char *file_name;
    struct executor_state guessed; // before the first line
    struct text_form form;         // with --text
    enum text_check check;
    struct piece_output *outputs; // as in struct worker
    size_t output_count;

    struct executor_state after;
    size_t output_size;
    int64_t time;
};

// `line` is the number of the line before `text`, if the script uses line numbers. The guess is
// that the ranges are then as they are now.
void piece_prepare(struct piece *piece, struct executor *executor, uintmax_t line);

// False if the worker abandoned it.
bool piece_run(struct piece *piece, struct worker *worker);

// For a piece that is still running when the executor has come to it.
void piece_cancel_if_wrong(struct piece *piece, const struct executor *executor);

// Brings the executor, which has come to the piece, past it. False, with nothing done, if the
// worker gave up or went by a wrong guess.
bool piece_accept(const struct piece *piece, struct executor *executor);

// For one that has been accepted.
void piece_write(const struct piece *piece, struct executor *executor);

struct reader piece_reader(const struct piece *piece);

// A good size for pieces, where so many `bytes` have taken `time` and made so much `output`.
size_t piece_size_for(size_t bytes, int64_t time, size_t output);

// The same after this one, which was asked to have `size`.
size_t piece_next_size(const struct piece *piece, size_t size);

// Makes it free for other text.
void piece_retire(struct piece *piece);

void piece_free(struct piece *piece);

#endif
