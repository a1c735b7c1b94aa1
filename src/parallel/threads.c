// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A map of this folder. Workers run parts of the input before their turn; see "Threads" in
// doc/architecture.md for the rules that keep this from showing.
//
//   threads.c      starts the threads
//   worker.c       what each runs the script with: a copy of all that changes meanwhile
//   allowance.c    how much memory the workers may hold
//   cores.c        how many processors this process may use
//   splitter.c     decides when one file is worth cutting into pieces
//   piece-queue.c  has the workers read, run and write those in order
//   piece.c        one piece, and the check that its result is right
#include <config.h>

#include "parallel/threads.h"

#include "minmax.h"
#include "parallel/allowance.h"
#include "parallel/cores.h"
#include "tuning.h"

#if HAVE_GLIBC
#include <malloc.h>
#endif

enum { STACK_SIZE = 2 * 1024 * 1024 };

static void block_signals(void) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
}

bool threads_on_main(const struct threads *threads) {
    return pthread_equal(pthread_self(), threads->main);
}

void threads_take_signals(const struct threads *threads, bool takes) {
    if (takes)
        pthread_sigmask(SIG_SETMASK, &threads->main_mask, NULL);
    else if (!threads_on_main(threads))
        block_signals();
}

static void add_thread(struct threads *threads, void *(*run)(void *context), void *context) {
    pthread_attr_t attributes;
    allowance_set_threads(threads->count + 1);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    block_signals(); // which the thread inherits
    if (pthread_create(&threads->ids[threads->count], &attributes, run, context) == 0) {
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

// The allowance counts on freed memory being of use again. So there is no heap for each thread, and
// a large block gets a mapping of its own rather than leave a hole.
static void share_one_heap(void) {
#ifdef M_ARENA_MAX
    enum { LARGE_BLOCK = 512 * 1024 };
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
#endif
}

void threads_init(struct threads *threads, const struct program *program, size_t jobs) {
    const size_t useful = most_useful(jobs);
    const size_t affordable = allowance_most_threads(program);
    const size_t most = MIN(MIN(useful, affordable), MOST_THREADS);
    *threads = (struct threads){.capacity = most > 1 ? most : 0, .main = pthread_self()};
    pthread_sigmask(SIG_BLOCK, NULL, &threads->main_mask);
    if (threads->capacity > 0)
        share_one_heap();
}

size_t threads_start(struct threads *threads, size_t wanted, void *(*run)(void *context),
                     void *context) {
    while (threads->count < MIN(wanted, threads->capacity))
        add_thread(threads, run, context);
    return threads->count;
}

void threads_join(const struct threads *threads) {
    for (size_t i = 0; i < threads->count; i++)
        pthread_join(threads->ids[i], NULL);
}
