// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/threads.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "minmax.h"
#include "parallel/cores.h"
#include "parallel/heap.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    MOST_THREADS = 256,
    STACK_SIZE = 2 * 1024 * 1024,
    // Under a tighter limit, the room that threads reserve could be missed by the main one.
    LEAST_ADDRESS_SPACE = 1024 * 1024 * 1024,
    PATIENCE = NANOSECONDS / 1000,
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
    const struct task *awaited;
    size_t unfinished;
    size_t sleeping;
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
    pthread_mutex_lock(&threads->lock);
    while (!threads->ending) {
        struct task *task = threads->first;
        if (!task) {
            threads->sleeping++;
            pthread_cond_wait(&threads->has_task, &threads->lock);
            threads->sleeping--;
            continue;
        }
        if (!(threads->first = task->next))
            threads->last_link = &threads->first;
        pthread_mutex_unlock(&threads->lock);
        task->run(task, &worker);
        pthread_mutex_lock(&threads->lock);
        task->done = true;
        threads->unfinished--;
        if (threads->awaited == task)
            pthread_cond_signal(&threads->awaited_done);
    }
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

size_t threads_capacity(struct threads *threads) {
    enum { FORCED = 3 };
    struct rlimit limit;
    if (threads->counted)
        return threads->capacity;
    threads->counted = true;
    const size_t wanted = threads->jobs > 0 ? threads->jobs
                          : tuning.threads  ? FORCED
                                            : usable_cores();
    if (wanted > 1 &&
        !(getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < LEAST_ADDRESS_SPACE)) {
        threads->capacity = MIN(wanted, MOST_THREADS);
        threads->main = pthread_self();
        pthread_sigmask(SIG_BLOCK, NULL, &threads->main_mask);
        heap_prepare_for_threads(threads->capacity);
        add_thread(threads);
    }
    return threads->capacity;
}

void threads_submit(struct threads *threads, struct task *task) {
    task->done = false;
    task->next = NULL;
    pthread_mutex_lock(&threads->lock);
    *threads->last_link = task;
    threads->last_link = &task->next;
    const bool all_busy = ++threads->unfinished > threads->count;
    const bool must_wake = threads->sleeping > 0;
    pthread_mutex_unlock(&threads->lock);
    if (must_wake)
        pthread_cond_signal(&threads->has_task);
    if (all_busy && threads->count < threads->capacity)
        add_thread(threads);
}

static void wait_briefly(struct threads *threads, const struct task *task) {
    struct timespec deadline = {0};
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += (deadline.tv_nsec + PATIENCE) / NANOSECONDS;
    deadline.tv_nsec = (deadline.tv_nsec + PATIENCE) % NANOSECONDS;
    threads->awaited = task;
    while (!task->done &&
           pthread_cond_timedwait(&threads->awaited_done, &threads->lock, &deadline) == 0)
        continue;
}

void threads_wait(struct threads *threads, struct task *task, struct task *later) {
    pthread_mutex_lock(&threads->lock);
    // That one may never end, and not be needed.
    if (!task->done && later != task)
        wait_briefly(threads, later);
    for (threads->awaited = task; !task->done;)
        pthread_cond_wait(&threads->awaited_done, &threads->lock);
    threads->awaited = NULL;
    pthread_mutex_unlock(&threads->lock);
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
