// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The pieces of one file that are under way. Each worker reads a piece, runs it and writes its
// output, so that the text stays in one core's cache; they take turns at reading, and write in the
// order in which they read. The main thread sleeps meanwhile. Whoever has the turn to write stands
// in for it, and may end the program with a message.
//
// Only an output with a tap is written by the main thread itself. A tap may open files, as that of
// --keep-unchanged does at the first difference, and no worker ever does.
#ifndef PARALLEL_PIECE_QUEUE_H
#define PARALLEL_PIECE_QUEUE_H

#include "parallel/piece.h"
#include "script/independence.h"

struct piece_queue;

// Starts no thread yet. `jobs` is the most threads, or 0 for as many as there are cores.
struct piece_queue *piece_queue_new(struct executor *executor, struct worker_settings settings,
                                    struct independence facts, size_t jobs);

// For the executor's reader, between two cycles. Starts threads until there are as many as
// `wanted`. False if not even one can be had. `first_size` is for the very first piece.
bool piece_queue_begin(struct piece_queue *queue, struct reader *reader, size_t wanted,
                       size_t first_size);

// Lets the workers go on, with new pieces if `reads`, as far as they can. Returns the piece that
// the main executor has to run before the next call, or null if none is left.
const struct piece *piece_queue_run(struct piece_queue *queue, bool reads);

// How many pieces the workers have written.
uintmax_t piece_queue_written(const struct piece_queue *queue);

// Ends the threads too. False, with nothing freed, if one is still running a piece, which may take
// any time.
bool piece_queue_free(struct piece_queue *queue);

#endif
