// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/piece-queue.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

#include "memory-use.h"
#include "parallel/allowance.h"
#include "parallel/threads.h"
#include "xalloc.h"

enum {
    PIECES_PER_THREAD = 2,
    COPIES_OF_TEXT = 4, // running a piece may take so many times its size
};

struct piece_queue {
    struct executor *executor;
    struct worker_settings settings;
    struct independence facts;
    size_t jobs;
    struct threads threads;
    struct reader *reader;
    bool is_tapped;       // the output's tap may look at the reader, so the two cannot work at once
    struct piece *pieces; // null until threads are first wanted
    uintmax_t next_line;  // the number of the line before the next piece

    pthread_mutex_t lock; // for what follows, and for the executor's state
    pthread_cond_t wakes_worker;
    pthread_cond_t wakes_main_thread;
    struct piece *first;
    struct piece **last_link;
    size_t count;
    size_t thread_count; // that have been started
    size_t serving;      // those of them that have not ended
    size_t size;         // of the next piece
    uintmax_t written;
    bool open; // to new pieces
    bool ending;
    bool reading;
    bool writing;
    bool stalled; // the first piece is the main executor's
};

static size_t room(const struct piece_queue *queue) {
    return queue->thread_count * PIECES_PER_THREAD;
}

// Whether the workers have got as far as they can without the main executor.
static bool has_stopped(const struct piece_queue *queue) {
    return !queue->reading && (queue->stalled || (!queue->open && !queue->first));
}

static bool can_write(const struct piece_queue *queue) {
    return queue->first && queue->first->state >= PIECE_FINISHED && !queue->stalled &&
           !queue->writing && !(queue->is_tapped && queue->reading);
}

// Long lines make large pieces, of which there are then fewer.
static bool can_read(const struct piece_queue *queue) {
    return queue->open && !queue->reading && !(queue->is_tapped && queue->writing) &&
           queue->count < room(queue) &&
           queue->reader->handed_off < room(queue) * 2 * PIECE_LARGEST;
}

// Wakes whoever can go on after a change to the queue. Of the workers that is only one, which has
// to call this in its turn.
static void announce(struct piece_queue *queue) {
    if (has_stopped(queue) || (queue->is_tapped && can_write(queue)))
        pthread_cond_signal(&queue->wakes_main_thread);
    if (can_read(queue))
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
    while (can_write(queue) && (!queue->is_tapped || threads_on_main(&queue->threads))) {
        if (!piece_accept(queue->first, queue->executor)) {
            queue->stalled = true;
            queue->open = false;
            break;
        }
        const struct piece *piece = queue->first;
        queue->writing = true;
        pthread_mutex_unlock(&queue->lock);
        threads_take_signals(&queue->threads, true);
        piece_write(piece, queue->executor);
        threads_take_signals(&queue->threads, false);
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

// The one that this thread had last is likely to be in its cache.
static struct piece *free_piece(const struct piece_queue *queue, struct piece *last) {
    struct piece *piece = last && last->state == PIECE_FREE ? last : queue->pieces;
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

// False if what comes next is for the main executor.
static bool read_piece(struct piece_queue *queue, struct piece *piece) {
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

// Only this is speculation. Reading and writing are for real.
static void run_piece(struct piece_queue *queue, struct piece *piece, struct worker *worker) {
    pthread_mutex_unlock(&queue->lock);
    const bool completed =
        !(queue->facts.guesses_ranges && has_long_line(piece->text)) && piece_run(piece, worker);
    pthread_mutex_lock(&queue->lock);
    queue->open &= completed;
    piece->state = completed ? PIECE_FINISHED : PIECE_ABANDONED;
    write_finished(queue);
}

// The life of a thread. With a large script the executors alone can outgrow the allowance; threads
// then end early, down to two.
static void *serve(void *context) {
    struct piece_queue *queue = context;
    struct worker worker = {.settings = &queue->settings};
    struct piece *piece = NULL;
    memory_limiter = allowance_permits;
    pthread_mutex_lock(&queue->lock);
    queue->serving++;
    while (!queue->ending && !(worker.found_no_room && queue->serving > 2)) {
        if (!can_read(queue)) {
            pthread_cond_wait(&queue->wakes_worker, &queue->lock);
            continue;
        }
        piece = free_piece(queue, piece);
        if (read_piece(queue, piece))
            run_piece(queue, piece, &worker);
    }
    queue->serving--;
    announce(queue); // the last wake-up may have been meant for this thread
    pthread_mutex_unlock(&queue->lock);
    worker_clear(&worker);
    return NULL;
}

struct piece_queue *piece_queue_new(struct executor *executor, struct worker_settings settings,
                                    struct independence facts, size_t jobs) {
    struct piece_queue *queue = xmalloc(sizeof *queue);
    *queue = (struct piece_queue){executor,
                                  settings,
                                  facts,
                                  jobs,
                                  .lock = PTHREAD_MUTEX_INITIALIZER,
                                  .wakes_worker = PTHREAD_COND_INITIALIZER,
                                  .wakes_main_thread = PTHREAD_COND_INITIALIZER,
                                  .last_link = &queue->first};
    return queue;
}

bool piece_queue_begin(struct piece_queue *queue, struct reader *reader, size_t wanted,
                       size_t first_size) {
    assert(reader->paused);
    if (!queue->pieces) {
        threads_init(&queue->threads, queue->settings.program, queue->jobs);
        queue->pieces =
            xcalloc(queue->threads.capacity * PIECES_PER_THREAD + 1, sizeof *queue->pieces);
        queue->size = first_size;
    }
    const size_t thread_count = threads_start(&queue->threads, wanted, serve, queue);
    pthread_mutex_lock(&queue->lock);
    queue->thread_count = thread_count;
    queue->reader = reader;
    queue->next_line = queue->executor->input.place.line;
    queue->is_tapped = reader->tap.show || queue->executor->output.writer->tap.show;
    pthread_mutex_unlock(&queue->lock);
    return thread_count > 0;
}

const struct piece *piece_queue_run(struct piece_queue *queue, bool reads) {
    pthread_mutex_lock(&queue->lock);
    if (queue->stalled)
        retire_first(queue);
    queue->stalled = false;
    write_finished(queue);
    queue->open = reads && !queue->stalled;
    while (write_finished(queue), !has_stopped(queue))
        pthread_cond_wait(&queue->wakes_main_thread, &queue->lock);
    const struct piece *piece = queue->first;
    pthread_mutex_unlock(&queue->lock);
    return piece;
}

uintmax_t piece_queue_written(const struct piece_queue *queue) {
    return queue->written;
}

bool piece_queue_free(struct piece_queue *queue) {
    pthread_mutex_lock(&queue->lock);
    queue->ending = true;
    for (const struct piece *piece = queue->first; piece; piece = piece->next)
        queue->ending &= piece->state != PIECE_RUNNING;
    pthread_cond_broadcast(&queue->wakes_worker);
    pthread_mutex_unlock(&queue->lock);
    if (!queue->ending)
        return false;
    threads_join(&queue->threads);
    for (size_t i = 0; i < room(queue); i++)
        piece_free(&queue->pieces[i]);
    free(queue->pieces);
    free(queue);
    return true;
}
