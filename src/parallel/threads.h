// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The threads of the workers: how many there may be, starting them, and who takes signals.
#ifndef PARALLEL_THREADS_H
#define PARALLEL_THREADS_H

#include <pthread.h>
#include <signal.h>

#include "script/program.h"

enum { MOST_THREADS = 256 };

// All zeros is none.
struct threads {
    size_t capacity; // how many there may be; 0 if there is no use in any, or none can be afforded
    size_t count;
    pthread_t ids[MOST_THREADS];
    pthread_t main;
    sigset_t main_mask;
};

// Starts no thread yet, but asks the system how many there may be. `jobs` is 0 for as many as there
// are cores.
void threads_init(struct threads *threads, const struct program *program, size_t jobs);

// Starts threads that call `run`, until there are as many as `wanted`, or as can be had. Returns
// their number.
size_t threads_start(struct threads *threads, size_t wanted, void *(*run)(void *context),
                     void *context);

// Whether the caller is the thread that has started the others.
bool threads_on_main(const struct threads *threads);

// Signals are for the main thread, which knows when they can be taken. A thread that stands in for
// it takes them meanwhile, so that a closed pipe or a size limit has its usual effect.
void threads_take_signals(const struct threads *threads, bool takes);

// Waits until each has returned from `run`.
void threads_join(const struct threads *threads);

#endif
