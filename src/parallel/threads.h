// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A pool of threads, each with a worker. The main thread hands out tasks.
// It never runs one itself, so that no task which turns out not to be needed can hold it up.
#ifndef PARALLEL_THREADS_H
#define PARALLEL_THREADS_H

#include "clock.h"
#include "parallel/worker.h"

struct task {
    void (*run)(struct task *task, struct worker *worker);
    bool done;
    bool is_awaited;
    struct task *next;
};

struct threads;

// Starts no thread yet. `jobs` is 0 for as many as there are cores.
struct threads *threads_new(struct worker_settings settings, size_t jobs);

// How many there may be; 0 if there is no use in any, or none can be afforded.
size_t threads_capacity(struct threads *threads);

// Starts threads until there are as many as `wanted`, or as can be had. Returns their number.
size_t threads_start(struct threads *threads, size_t wanted);

// A thread has to have been started. One that sleeps does not see the task until threads_wake: were
// it woken for each small task, it would spend more time on going back to sleep than on the task.
void threads_submit(struct threads *threads, struct task *task);
void threads_wake(struct threads *threads);

enum { WAIT_FOR_EVER = -1 };

// Waits for at most `patience` nanoseconds until the task is done, and returns whether it is.
bool threads_wait(struct threads *threads, struct task *task, int64_t patience);

// Signals are for the main thread, which knows when they can be taken. A thread that stands in for
// it takes them meanwhile, so that a closed pipe or a size limit has its usual effect.
void threads_take_signals(const struct threads *threads, bool takes);

// Drops the tasks that have not begun. False, with nothing freed, if one is still running.
bool threads_end(struct threads *threads);

#endif
