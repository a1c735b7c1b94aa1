// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A map of this folder. Workers run parts of the input before their turn; see "Threads" in
// doc/architecture.md for the rules that keep this from showing.
//
//   threads.c      the pool, and its queue of tasks
//   worker.c       what a thread runs tasks with: a copy of all that changes while a script runs
//   allowance.c    how much memory the workers may hold
//   cores.c        how many processors this process may use
//   heap.c         prepares malloc for threads
//   splitter.c     decides when one file is worth cutting into pieces
//   piece-queue.c  has the workers read, run and write those in order
//   piece.c        one piece, and the check that its result is right
#include <config.h>

#include "parallel/threads.h"

#include <assert.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#include "memory-use.h"
#include "minmax.h"
#include "parallel/allowance.h"
#include "parallel/cores.h"
#include "parallel/heap.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    MOST_THREADS = 256,
    STACK_SIZE = 2 * 1024 * 1024,
};

struct threads {
    struct worker_settings settings;
    size_t jobs;
    bool counted;
    size_t capacity;
    size_t count;
    pthread_t ids[MOST_THREADS];
    pthread_t main;
    sigset_t main_mask;

    pthread_mutex_t lock; // of what follows
    pthread_cond_t has_task;
    pthread_cond_t awaited_done;
    struct task *first; // of those that have not begun
    struct task **last_link;
    size_t unfinished;
    size_t serving;
    bool ending;
};

struct threads *threads_new(struct worker_settings settings, size_t jobs) {
    struct threads *threads = xmalloc(sizeof *threads);
    *threads = (struct threads){settings,
                                jobs,
                                .lock = PTHREAD_MUTEX_INITIALIZER,
                                .has_task = PTHREAD_COND_INITIALIZER,
                                .awaited_done = PTHREAD_COND_INITIALIZER,
                                .last_link = &threads->first};
    return threads;
}

static void *serve(void *context) {
    struct threads *threads = context;
    struct worker worker = {.settings = &threads->settings};
    memory_limiter = allowance_permits;
    pthread_mutex_lock(&threads->lock);
    threads->serving++;
    // With a large script the executors alone can outgrow the allowance. Threads then end, down to
    // two.
    while (!threads->ending && !(worker.found_no_room && threads->serving > 2)) {
        struct task *task = threads->first;
        if (!task) {
            pthread_cond_wait(&threads->has_task, &threads->lock);
            continue;
        }
        if (!(threads->first = task->next))
            threads->last_link = &threads->first;
        pthread_mutex_unlock(&threads->lock);
        task->run(task, &worker);
        pthread_mutex_lock(&threads->lock);
        task->done = true;
        threads->unfinished--;
        if (task->is_awaited)
            pthread_cond_broadcast(&threads->awaited_done);
    }
    threads->serving--;
    pthread_mutex_unlock(&threads->lock);
    worker_clear(&worker);
    return NULL;
}

static void block_signals(void) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
}

void threads_take_signals(const struct threads *threads, bool takes) {
    if (takes)
        pthread_sigmask(SIG_SETMASK, &threads->main_mask, NULL);
    else if (!pthread_equal(pthread_self(), threads->main))
        block_signals();
}

static void add_thread(struct threads *threads) {
    pthread_attr_t attributes;
    allowance_set_threads(threads->count + 1);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    block_signals(); // which the thread inherits
    if (pthread_create(&threads->ids[threads->count], &attributes, serve, threads) == 0) {
        count_use(PATH_THREAD);
        threads->count++;
    } else {
        threads->capacity = threads->count;
    }
    threads_take_signals(threads, true);
    pthread_attr_destroy(&attributes);
}

// More threads than cores would only take turns, and spend time on waiting for each other.
static size_t most_useful(size_t jobs) {
    enum { FORCED = 3 };
    if (tuning.threads)
        return jobs > 0 ? jobs : FORCED;
    const size_t cores = usable_cores();
    return jobs > 0 ? MIN(jobs, cores) : cores;
}

size_t threads_capacity(struct threads *threads) {
    if (!threads->counted) {
        const size_t useful = most_useful(threads->jobs);
        const size_t affordable = allowance_most_threads(threads->settings.program);
        const size_t most = MIN(MIN(useful, affordable), MOST_THREADS);
        threads->capacity = most > 1 ? most : 0;
        threads->counted = true;
    }
    return threads->capacity;
}

size_t threads_start(struct threads *threads, size_t wanted) {
    enum { HEAP_PER_THREAD = 4 * 1024 * 1024 };
    wanted = MIN(wanted, threads_capacity(threads));
    if (threads->count == 0 && wanted > 0) {
        threads->main = pthread_self();
        pthread_sigmask(SIG_BLOCK, NULL, &threads->main_mask);
        heap_prepare_for_threads(wanted * HEAP_PER_THREAD);
    }
    while (threads->count < MIN(wanted, threads->capacity))
        add_thread(threads);
    return threads->count;
}

void threads_submit(struct threads *threads, struct task *task) {
    assert(threads->count > 0);
    task->done = false;
    task->next = NULL;
    pthread_mutex_lock(&threads->lock);
    *threads->last_link = task;
    threads->last_link = &task->next;
    threads->unfinished++;
    pthread_mutex_unlock(&threads->lock);
}

void threads_wake(struct threads *threads) {
    pthread_cond_broadcast(&threads->has_task);
}

bool threads_wait(struct threads *threads, struct task *task, int64_t patience) {
    const int64_t end = patience > 0 ? time_on_clock(CLOCK_REALTIME) + patience : 0;
    const struct timespec deadline = {(time_t)(end / NANOSECONDS), (long)(end % NANOSECONDS)};
    pthread_mutex_lock(&threads->lock);
    task->is_awaited = true;
    for (int error = patience == 0; !task->done && error == 0;)
        error = patience < 0
                    ? pthread_cond_wait(&threads->awaited_done, &threads->lock)
                    : pthread_cond_timedwait(&threads->awaited_done, &threads->lock, &deadline);
    task->is_awaited = false;
    const bool is_done = task->done;
    pthread_mutex_unlock(&threads->lock);
    return is_done;
}

bool threads_end(struct threads *threads) {
    pthread_mutex_lock(&threads->lock);
    for (const struct task *task = threads->first; task; task = task->next)
        threads->unfinished--;
    threads->first = NULL;
    const bool can_end = threads->ending = threads->unfinished == 0;
    pthread_mutex_unlock(&threads->lock);
    if (!can_end)
        return false;
    pthread_cond_broadcast(&threads->has_task);
    for (size_t i = 0; i < threads->count; i++)
        pthread_join(threads->ids[i], NULL);
    free(threads);
    return true;
}
