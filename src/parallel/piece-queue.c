// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/piece-queue.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

#include "parallel/allowance.h"
#include "xalloc.h"

enum {
    PIECES_PER_THREAD = 2,
    COPIES_OF_TEXT = 4, // running a piece may take so many times its size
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

    pthread_mutex_t lock; // for what follows, and for the executor's state
    pthread_cond_t wakes_worker;
    pthread_cond_t wakes_main_thread;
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

// Wakes whoever can go on after a change to the queue.
static void announce(struct piece_queue *queue) {
    if (needs_main_thread(queue))
        pthread_cond_signal(&queue->wakes_main_thread);
    if (!queue->open)
        pthread_cond_broadcast(&queue->wakes_worker);
    else if (can_read(queue))
        pthread_cond_signal(&queue->wakes_worker);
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
        pthread_mutex_unlock(&queue->lock);
        threads_take_signals(queue->threads, true);
        piece_write(piece, queue->executor);
        threads_take_signals(queue->threads, false);
        pthread_mutex_lock(&queue->lock);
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
        pthread_cond_wait(&queue->wakes_worker, &queue->lock);
    if (!queue->open)
        return false;
    struct piece *piece = consumer->piece = free_piece(queue, consumer);
    const size_t size = MIN(queue->size, allowance_memory() / room(queue) / COPIES_OF_TEXT);
    queue->reading = true;
    pthread_mutex_unlock(&queue->lock);
    // A line that is too long for the allowance is left to the main executor.
    const size_t longest = (allowance_memory_left() + piece->block.capacity) / COPIES_OF_TEXT;
    const bool got = reader_hand_off(queue->reader, size, longest, &piece->block, &piece->text);
    const size_t line_count =
        got && queue->facts.counts_lines ? scan_count(piece->text, queue->reader->delimiter) : 0;
    pthread_mutex_lock(&queue->lock);
    queue->reading = false;
    queue->open &= got;
    if (got)
        append(queue, piece, line_count);
    write_finished(queue);
    return got;
}

// Under a wrong guess a regex may get lines that the script never gives it. One search cannot be
// stopped halfway, and on a long line it can take minutes.
static bool has_long_line(struct slice lines) {
    enum { LONGEST_GUESSED_LINE = 4096 };
    const char delimiter = lines.data[lines.len - 1];
    for (size_t len = 1; lines.len > LONGEST_GUESSED_LINE; lines = slice_from(lines, len))
        if ((len = scan_past_last(slice_range(lines, 0, LONGEST_GUESSED_LINE), delimiter)) == 0)
            return true;
    return false;
}

// Only the running of a piece is speculation. Reading and writing are for real.
static void run_consumer(struct task *task, struct worker *worker) {
    struct consumer *consumer = (struct consumer *)task;
    struct piece_queue *queue = consumer->queue;
    pthread_mutex_lock(&queue->lock);
    while (read_piece(queue, consumer)) {
        pthread_mutex_unlock(&queue->lock);
        const bool completed =
            !(queue->facts.guesses_ranges && has_long_line(consumer->piece->text)) &&
            piece_run(consumer->piece, worker);
        pthread_mutex_lock(&queue->lock);
        queue->open &= completed;
        consumer->piece->state = completed ? PIECE_FINISHED : PIECE_ABANDONED;
        write_finished(queue);
    }
    consumer->active = false;
    pthread_mutex_unlock(&queue->lock);
}

struct piece_queue *piece_queue_new(struct executor *executor, struct threads *threads,
                                    struct independence facts, size_t first_size) {
    struct piece_queue *queue = xmalloc(sizeof *queue);
    *queue = (struct piece_queue){executor,
                                  threads,
                                  .facts = facts,
                                  .most_consumers = threads_capacity(threads),
                                  .lock = PTHREAD_MUTEX_INITIALIZER,
                                  .wakes_worker = PTHREAD_COND_INITIALIZER,
                                  .wakes_main_thread = PTHREAD_COND_INITIALIZER,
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
        pthread_mutex_unlock(&queue->lock);
        threads_wait(queue->threads, &consumer->task, WAIT_FOR_EVER);
        threads_submit(queue->threads, &consumer->task);
        threads_wake(queue->threads);
        pthread_mutex_lock(&queue->lock);
    }
}

const struct piece *piece_queue_run(struct piece_queue *queue, bool reads) {
    pthread_mutex_lock(&queue->lock);
    if (queue->stalled)
        retire_first(queue);
    queue->stalled = false;
    write_finished(queue);
    queue->open = reads && !queue->stalled;
    start_consumers(queue);
    announce(queue);
    while (!needs_main_thread(queue))
        pthread_cond_wait(&queue->wakes_main_thread, &queue->lock);
    const struct piece *piece = queue->first;
    pthread_mutex_unlock(&queue->lock);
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
