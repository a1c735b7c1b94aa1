// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/splitter.h"

#include <stdlib.h>

#include "minmax.h"
#include "parallel/piece-queue.h"
#include "tuning.h"
#include "xalloc.h"

// In nanoseconds: what warming up may take, and what has to lie ahead.
enum { WARM_UP = NANOSECONDS / 1000, THREADS_PAY_FROM = NANOSECONDS / 400 };

enum {
    ROUND = 8, // after the workers have stopped so often, their gain is weighed
    FIRST_REST = 4 * 1024 * 1024,
};

struct pieces {
    struct engine *engine;
    struct threads *threads;
    struct piece_queue *queue; // once there are threads
    struct independence facts;
    struct reader *reader;    // of the file
    const struct piece *lent; // to the main engine
    struct reader lent_reader;

    // Since the main engine has been on its own:
    int64_t start_time;
    int64_t start_read_time;
    int64_t start_write_time;
    off_t start_offset;

    size_t stops;
    uintmax_t written_before; // this round
    bool resting;
    off_t rest; // bytes to leave to the main engine after a round that did not pay
};

struct pieces *pieces_new(struct engine *engine, struct threads *threads,
                          struct independence facts) {
    struct pieces *pieces = xzalloc(sizeof *pieces);
    pieces->engine = engine;
    pieces->threads = threads;
    pieces->facts = facts;
    pieces->rest = FIRST_REST;
    return pieces;
}

static int64_t write_time(const struct pieces *pieces) {
    return pieces->engine->files.host.writers->transfer_time;
}

static void start_timing(struct pieces *pieces) {
    pieces->start_time = monotonic_time();
    pieces->start_read_time = pieces->reader->transfer_time;
    pieces->start_write_time = write_time(pieces);
    pieces->start_offset = pieces->reader->taken;
}

void pieces_watch(struct pieces *pieces, struct reader *reader) {
    pieces->reader = reader;
    // The first look at the clock costs a short run several page faults.
    if (reader_size(reader) > 0 && reader_size(reader) < PIECE_SMALLEST && !tuning.parallel)
        return;
    start_timing(pieces);
    reader->pauses = true;
    reader->pause_from = tuning.parallel ? 0 : PIECE_SMALLEST;
}

// Each worker has to compile the regexes anew, which may be most of what has been spent so far. How
// much a pipe has in store is unknown, and whoever fills it needs a core too.
static bool is_worth_sharing(const struct pieces *pieces, int64_t elapsed, off_t bytes) {
    const struct reader *reader = pieces->reader;
    const int64_t reading = reader->transfer_time - pieces->start_read_time;
    const int64_t transfer = reading + write_time(pieces) - pieces->start_write_time;
    if (reader_size(reader) == 0)
        return elapsed - transfer > transfer + THREADS_PAY_FROM;
    const double ahead = (double)(reader_size(reader) - reader->taken) / (double)MAX(bytes, 1);
    return elapsed > 2 * reading && ahead >= 2 && ahead * (double)elapsed >= THREADS_PAY_FROM;
}

// Workers take turns at reading, and at writing. If the longer of those is a quarter of the work,
// four threads keep it busy, and a fifth would only wait.
static size_t useful_threads(const struct pieces *pieces, int64_t elapsed) {
    const int64_t reading = pieces->reader->transfer_time - pieces->start_read_time;
    const int64_t serial = MAX(reading, write_time(pieces) - pieces->start_write_time);
    return tuning.threads ? SIZE_MAX : (size_t)MIN(2 + elapsed / MAX(serial, 1), INT32_MAX);
}

static bool begin(struct pieces *pieces) {
    const int64_t elapsed = monotonic_time() - pieces->start_time;
    const off_t bytes = pieces->reader->taken - pieces->start_offset;
    const bool was_warming_up = pieces->start_offset == 0 && elapsed < WARM_UP;
    if (was_warming_up)
        start_timing(pieces);
    if (!tuning.threads && (was_warming_up || !is_worth_sharing(pieces, elapsed, bytes)))
        return false;
    // They may be busy with later files, in which a script can even loop for ever.
    if (!threads_are_idle(pieces->threads))
        return false;
    const size_t thread_count = threads_start(pieces->threads, useful_threads(pieces, elapsed));
    if (!(pieces->reader->pauses = thread_count > 0))
        return false;
    if (!pieces->queue)
        pieces->queue = piece_queue_new(pieces->engine, pieces->threads, pieces->facts,
                                        piece_size_for((size_t)MIN(bytes, INT32_MAX), elapsed, 0));
    piece_queue_begin(pieces->queue, pieces->reader, thread_count);
    pieces->resting = false;
    return true;
}

// Threads do not pay if the main engine has to step in at every other piece.
static void count_stop(struct pieces *pieces) {
    if (++pieces->stops < ROUND || tuning.parallel)
        return;
    const uintmax_t written = piece_queue_written(pieces->queue);
    if (written - pieces->written_before < (uintmax_t)2 * ROUND) {
        pieces->resting = true;
        pieces->reader->pause_from = pieces->reader->taken + pieces->rest;
        pieces->rest = MIN(pieces->rest * 2, INT32_MAX / 2);
        start_timing(pieces);
    }
    pieces->stops = 0;
    pieces->written_before = written;
}

bool pieces_advance(struct pieces *pieces) {
    struct engine *engine = pieces->engine;
    if (!pieces->lent) {
        if (!pieces->reader || engine->input.reader != pieces->reader || !pieces->reader->paused)
            return false;
        if (!begin(pieces))
            return true;
    }
    engine->hooks.before_move(engine->hooks.context);
    pieces->lent = piece_queue_run(pieces->queue, !pieces->resting);
    count_stop(pieces);
    if (pieces->lent)
        pieces->lent_reader = piece_reader(pieces->lent);
    input_set_reader(&engine->input, pieces->lent ? &pieces->lent_reader : pieces->reader);
    return true;
}

bool pieces_are_pending(const struct pieces *pieces) {
    return pieces->lent != NULL;
}

void pieces_stop(struct pieces *pieces) {
    if (pieces->lent)
        pieces->reader->handed_off -= pieces->lent->text.len - pieces->lent_reader.unread.len;
}

void pieces_free(struct pieces *pieces) {
    piece_queue_free(pieces->queue);
    free(pieces);
}
