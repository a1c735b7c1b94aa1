// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/splitter.h"

#include <stdlib.h>
#include <unistd.h>

#include "clock.h"
#include "minmax.h"
#include "parallel/piece-queue.h"
#include "tuning.h"
#include "xalloc.h"

// In nanoseconds. A first block that takes less than WARM_UP is mostly set-up, and is not timed.
// Threads start if the rest of the file would take THREADS_PAY_FROM without them.
enum { WARM_UP = NANOSECONDS / 1000, THREADS_PAY_FROM = NANOSECONDS / 400 };

enum {
    ROUND = 8, // after the workers have stopped this many times, their gain is weighed
    HUGE_LINE = 768 * 1024,
    SLOW_TIME_PER_BYTE = 6, // nanoseconds; several times what paging a byte in costs
    FIRST_REST = 4 * 1024 * 1024,
};

struct splitter {
    struct executor *executor;
    struct piece_queue *queue;
    struct reader *reader;    // of the file
    const struct piece *lent; // to the main executor
    struct reader lent_reader;

    // Since the main executor has been on its own:
    int64_t start_time;
    int64_t start_read_time;
    int64_t start_write_time;
    off_t start_offset;

    size_t stops;
    uintmax_t written_before; // pieces that workers wrote before this round
    bool resting;
    off_t rest; // bytes to leave to the main executor after a round that did not pay
};

struct splitter *splitter_new(struct executor *executor, struct worker_settings settings,
                              struct independence facts, size_t jobs) {
    struct splitter *splitter = xzalloc(sizeof *splitter);
    splitter->executor = executor;
    splitter->queue = piece_queue_new(executor, settings, facts, jobs);
    splitter->rest = FIRST_REST;
    return splitter;
}

static int64_t write_time(const struct splitter *splitter) {
    return splitter->executor->files.host.writers->transfer_time;
}

static void start_timing(struct splitter *splitter) {
    splitter->start_time = monotonic_time();
    splitter->start_read_time = splitter->reader->transfer_time;
    splitter->start_write_time = write_time(splitter);
    splitter->start_offset = splitter->reader->taken;
}

void splitter_watch(struct splitter *splitter, struct reader *reader) {
    splitter->reader = reader;
    // A worker has all signals blocked. In the background its read of a terminal would fail, where
    // it should stop the job.
    if (S_ISCHR(reader->status.st_mode) && isatty(reader->fd))
        return;
    // The first look at the clock costs a short run several page faults.
    if (reader_size(reader) > 0 && reader_size(reader) < PIECE_SMALLEST && !tuning.parallel)
        return;
    start_timing(splitter);
    reader->pauses = true;
    reader->pause_from = tuning.parallel ? 0 : PIECE_SMALLEST;
}

// The last `bytes` have taken `elapsed`. At least twice as many have to lie ahead, since that time
// may be mostly set-up, which each worker repeats. How much a pipe has in store is unknown, and
// whoever fills it needs a core too, so there the script's own work has to outweigh reading and
// writing.
static bool is_worth_sharing(const struct splitter *splitter, int64_t elapsed, off_t bytes) {
    const struct reader *reader = splitter->reader;
    const int64_t reading = reader->transfer_time - splitter->start_read_time;
    const int64_t transfer = reading + write_time(splitter) - splitter->start_write_time;
    // Very long lines fill the allowance, so workers keep freeing their buffers and paging them in
    // anew.
    if (reader->block.capacity > HUGE_LINE && elapsed < bytes * SLOW_TIME_PER_BYTE)
        return false;
    if (reader_size(reader) == 0)
        return elapsed - transfer > transfer + THREADS_PAY_FROM;
    const double ahead = (double)(reader_size(reader) - reader->taken) / (double)MAX(bytes, 1);
    // Reads cannot overlap, so a script that spends two fifths of its time on them gains nothing.
    const bool is_bound_by_reading = 5 * reading >= 2 * elapsed;
    return !is_bound_by_reading && ahead >= 2 && ahead * (double)elapsed >= THREADS_PAY_FROM;
}

// Workers take turns at reading, and at writing. If the longer of those is a quarter of the work,
// four threads keep it busy, and a fifth would only wait.
static size_t useful_threads(const struct splitter *splitter, int64_t elapsed) {
    const int64_t reading = splitter->reader->transfer_time - splitter->start_read_time;
    const int64_t serial = MAX(reading, write_time(splitter) - splitter->start_write_time);
    return tuning.threads ? SIZE_MAX : (size_t)MIN(2 + elapsed / MAX(serial, 1), INT32_MAX);
}

static bool begin(struct splitter *splitter) {
    const int64_t elapsed = monotonic_time() - splitter->start_time;
    const off_t bytes = splitter->reader->taken - splitter->start_offset;
    const bool was_warming_up = splitter->start_offset == 0 && elapsed < WARM_UP;
    if (was_warming_up)
        start_timing(splitter);
    if (!tuning.threads && (was_warming_up || !is_worth_sharing(splitter, elapsed, bytes)))
        return false;
    const size_t first_size = piece_size_for((size_t)MIN(bytes, INT32_MAX), elapsed, 0);
    splitter->resting = false;
    splitter->reader->pauses = piece_queue_begin(splitter->queue, splitter->reader,
                                                 useful_threads(splitter, elapsed), first_size);
    return splitter->reader->pauses;
}

// Threads do not pay if the main executor has to step in at every other piece.
static void count_stop(struct splitter *splitter) {
    if (++splitter->stops < ROUND || tuning.parallel)
        return;
    const uintmax_t written = piece_queue_written(splitter->queue);
    if (written - splitter->written_before < (uintmax_t)2 * ROUND) {
        splitter->resting = true;
        splitter->reader->pause_from = splitter->reader->taken + splitter->rest;
        splitter->rest = MIN(splitter->rest * 2, INT32_MAX / 2);
        start_timing(splitter);
    }
    splitter->stops = 0;
    splitter->written_before = written;
}

bool splitter_advance(struct splitter *splitter) {
    struct executor *executor = splitter->executor;
    if (!splitter->lent) {
        if (!splitter->reader || executor->input.reader != splitter->reader ||
            !splitter->reader->paused)
            return false;
        if (!begin(splitter))
            return true;
    }
    executor->hooks.before_move(executor->hooks.context);
    splitter->lent = piece_queue_run(splitter->queue, !splitter->resting);
    count_stop(splitter);
    if (splitter->lent)
        splitter->lent_reader = piece_reader(splitter->lent);
    input_set_reader(&executor->input, splitter->lent ? &splitter->lent_reader : splitter->reader);
    return true;
}

bool splitter_has_pending(const struct splitter *splitter) {
    return splitter->lent != NULL;
}

void splitter_stop(struct splitter *splitter) {
    if (splitter->lent)
        splitter->reader->handed_off -= splitter->lent->text.len - splitter->lent_reader.unread.len;
}

bool splitter_free(struct splitter *splitter) {
    if (!piece_queue_free(splitter->queue))
        return false;
    free(splitter);
    return true;
}
