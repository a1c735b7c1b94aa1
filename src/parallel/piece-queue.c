// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/piece-queue.h"

#include <assert.h>
#include <stdlib.h>

#include "parallel/allowance.h"
#include "parallel/monitor.h"
#include "xalloc.h"

enum {
    PIECES_PER_THREAD = 2,
    COPIES_OF_TEXT = 4, // that running a piece may well take
};

// The task of one worker: taking piece after piece from the queue.
struct consumer {
    struct task task; // first, so that a task leads back to its consumer
    struct piece_queue *queue;
    struct piece *piece; // the latest
    bool active;         // it has been submitted, and is not yet leaving
};

struct piece_queue {
    struct executor *executor;
    struct threads *threads;
    struct reader *reader;
    struct independence facts;
    bool is_tapped; // something watches both ends, so reading and writing cannot overlap
    size_t consumer_count;
    size_t most_consumers;
    struct consumer *consumers;
    struct piece *pieces;
    uintmax_t next_line; // the number of the line before the next piece

    struct monitor monitor; // for what follows, and for the executor's state
    struct piece *first;
    struct piece **last_link;
    size_t count;
    size_t size; // of the next piece
    uintmax_t written;
    bool open; // to new pieces
    bool reading;
    bool writing;
    bool stalled; // the first piece is the main executor's
};

static size_t room(const struct piece_queue *queue) {
    return queue->consumer_count * PIECES_PER_THREAD;
}

static bool needs_main_thread(const struct piece_queue *queue) {
    return !queue->reading && (queue->stalled || (!queue->open && !queue->first));
}

// Long lines make large pieces, of which there are then fewer.
static bool can_read(const struct piece_queue *queue) {
    return !queue->reading && !(queue->is_tapped && queue->writing) && queue->count < room(queue) &&
           queue->reader->handed_off < room(queue) * 2 * PIECE_LARGEST;
}

static void announce(struct piece_queue *queue) {
    if (needs_main_thread(queue))
        monitor_wake_owner(&queue->monitor);
    if (!queue->open)
        monitor_notify_all(&queue->monitor);
    else
        monitor_notify(&queue->monitor, can_read(queue));
}

static void retire_first(struct piece_queue *queue) {
    struct piece *piece = queue->first;
    if (!(queue->first = piece->next))
        queue->last_link = &queue->first;
    queue->count--;
    queue->reader->handed_off -= piece->text.len;
    queue->size = piece_next_size(piece, queue->size);
    piece_retire(piece);
}

// A piece that is finished before its turn is left to whoever writes the one before it.
static void write_finished(struct piece_queue *queue) {
    while (queue->first && queue->first->state >= PIECE_FINISHED && !queue->stalled &&
           !queue->writing && !(queue->is_tapped && queue->reading)) {
        if (!piece_accept(queue->first, queue->executor)) {
            queue->stalled = true;
            queue->open = false;
            break;
        }
        const struct piece *piece = queue->first;
        queue->writing = true;
        monitor_leave(&queue->monitor);
        threads_take_signals(queue->threads, true);
        piece_write(piece, queue->executor);
        threads_take_signals(queue->threads, false);
        monitor_enter(&queue->monitor);
        queue->writing = false;
        queue->written++;
        retire_first(queue);
        announce(queue);
    }
    if (queue->first && queue->first->state == PIECE_RUNNING && !queue->stalled && !queue->writing)
        piece_cancel_if_wrong(queue->first, queue->executor);
    announce(queue);
}

// The consumer's last one is likely to be in its cache.
static struct piece *free_piece(const struct piece_queue *queue, const struct consumer *consumer) {
    if (consumer->piece && consumer->piece->state == PIECE_FREE)
        return consumer->piece;
    struct piece *piece = queue->pieces;
    while (piece->state != PIECE_FREE)
        piece++;
    return piece;
}

static void append(struct piece_queue *queue, struct piece *piece, uintmax_t line_count) {
    piece_prepare(piece, queue->executor, queue->next_line);
    queue->next_line += line_count;
    queue->reader->handed_off += piece->text.len;
    piece->next = NULL;
    *queue->last_link = piece;
    queue->last_link = &piece->next;
    queue->count++;
}

// False if there is no more for this consumer.
static bool read_piece(struct piece_queue *queue, struct consumer *consumer) {
    while (queue->open && !can_read(queue))
        monitor_wait(&queue->monitor);
    if (!queue->open)
        return false;
    struct piece *piece = consumer->piece = free_piece(queue, consumer);
    const size_t size = MIN(queue->size, allowance_memory() / room(queue) / COPIES_OF_TEXT);
    queue->reading = true;
    monitor_leave(&queue->monitor);
    // A line that is too long for the allowance is left to the main executor.
    const size_t longest = (allowance_memory_left() + piece->block.capacity) / COPIES_OF_TEXT;
    const bool got = reader_hand_off(queue->reader, size, longest, &piece->block, &piece->text);
    const size_t line_count =
        got && queue->facts.counts_lines ? scan_count(piece->text, queue->reader->delimiter) : 0;
    monitor_enter(&queue->monitor);
    queue->reading = false;
    queue->open &= got;
    if (got)
        append(queue, piece, line_count);
    write_finished(queue);
    return got;
}

// Writing from another core's cache is slower than a short wait.
static void finish_piece(struct piece_queue *queue, struct piece *piece, enum piece_state state) {
    const int64_t deadline = monotonic_time() + MONITOR_SPIN;
    while (queue->first != piece && !queue->stalled && monitor_spin(&queue->monitor, deadline))
        continue;
    piece->state = state;
    write_finished(queue);
}

// Under a wrong guess a regex may get lines that the script never gives it. One search cannot be
// stopped halfway, and on a long line it can take minutes.
static bool has_long_line(struct slice lines) {
    enum { LONG_LINE = 4096 };
    const char delimiter = lines.data[lines.len - 1];
    for (size_t len = 1; lines.len > LONG_LINE; lines = slice_from(lines, len))
        if ((len = scan_past_last(slice_range(lines, 0, LONG_LINE), delimiter)) == 0)
            return true;
    return false;
}

// Only the running of a piece is speculation. Reading and writing are for real.
static void run_consumer(struct task *task, struct worker *worker) {
    struct consumer *consumer = (struct consumer *)task;
    struct piece_queue *queue = consumer->queue;
    monitor_enter(&queue->monitor);
    while (read_piece(queue, consumer)) {
        monitor_leave(&queue->monitor);
        const bool completed =
            !(queue->facts.guesses_ranges && has_long_line(consumer->piece->text)) &&
            piece_run(consumer->piece, worker);
        monitor_enter(&queue->monitor);
        queue->open &= completed;
        finish_piece(queue, consumer->piece, completed ? PIECE_FINISHED : PIECE_ABANDONED);
    }
    consumer->active = false;
    monitor_leave(&queue->monitor);
}

struct piece_queue *piece_queue_new(struct executor *executor, struct threads *threads,
                                    struct independence facts, size_t first_size) {
    struct piece_queue *queue = xmalloc(sizeof *queue);
    *queue = (struct piece_queue){executor,
                                  threads,
                                  .facts = facts,
                                  .most_consumers = threads_capacity(threads),
                                  .monitor = MONITOR_INITIALIZER,
                                  .last_link = &queue->first,
                                  .size = first_size};
    queue->consumers = xcalloc(queue->most_consumers, sizeof *queue->consumers);
    queue->pieces = xcalloc(queue->most_consumers * PIECES_PER_THREAD, sizeof *queue->pieces);
    for (size_t i = 0; i < queue->most_consumers; i++)
        queue->consumers[i] = (struct consumer){{run_consumer, .done = true}, .queue = queue};
    return queue;
}

void piece_queue_begin(struct piece_queue *queue, struct reader *reader, size_t thread_count) {
    assert(reader->paused);
    queue->consumer_count = thread_count;
    queue->reader = reader;
    queue->next_line = queue->executor->input.place.line;
    queue->is_tapped = reader->tap.show || queue->executor->output.writer->tap.show;
}

// With many cores, the first consumers may be through before the last have started.
static void start_consumers(struct piece_queue *queue) {
    for (size_t i = 0; i < queue->consumer_count && queue->open; i++) {
        struct consumer *consumer = &queue->consumers[i];
        if (consumer->active)
            continue;
        consumer->active = true;
        monitor_leave(&queue->monitor);
        threads_wait(queue->threads, &consumer->task, WAIT_FOR_EVER);
        threads_submit(queue->threads, &consumer->task);
        threads_wake(queue->threads);
        monitor_enter(&queue->monitor);
    }
}

const struct piece *piece_queue_run(struct piece_queue *queue, bool reads) {
    monitor_enter(&queue->monitor);
    if (queue->stalled)
        retire_first(queue);
    queue->stalled = false;
    write_finished(queue);
    queue->open = reads && !queue->stalled;
    start_consumers(queue);
    announce(queue);
    while (!needs_main_thread(queue))
        monitor_wait_as_owner(&queue->monitor);
    const struct piece *piece = queue->first;
    monitor_leave(&queue->monitor);
    return piece;
}

uintmax_t piece_queue_written(const struct piece_queue *queue) {
    return queue->written;
}

void piece_queue_free(struct piece_queue *queue) {
    if (!queue)
        return;
    for (size_t i = 0; i < room(queue); i++)
        piece_free(&queue->pieces[i]);
    free(queue->pieces);
    free(queue->consumers);
    free(queue);
}
