// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A pool of threads, each with a worker. The main thread hands out tasks and waits for them in
// order. It never runs one itself, so that no task which turns out not to be needed can hold it up.
#ifndef PARALLEL_THREADS_H
#define PARALLEL_THREADS_H

#include "clock.h"
#include "parallel/worker.h"

struct task {
    void (*run)(struct task *task, struct worker *worker);
    bool done;
    struct task *next;
};

struct threads;

// Starts no thread yet. `jobs` is 0 for as many as there are cores.
struct threads *threads_new(struct worker_settings settings, size_t jobs);

// How many there may be; 0 if there is no use in any, or none can be had.
size_t threads_capacity(struct threads *threads);

void threads_submit(struct threads *threads, struct task *task);

// Sleeping and waking is costly, so if the task is not done
// yet, this waits for `later` too, which is the same task or one submitted after it.
void threads_wait(struct threads *threads, struct task *task, struct task *later);

// Signals are for the main thread, which knows when they can be taken. A thread that stands in for
// it takes them meanwhile, so that a closed pipe or a size limit has its usual effect.
void threads_take_signals(const struct threads *threads, bool takes);

// Drops the tasks that have not begun. False, with nothing freed, if one is still running.
bool threads_end(struct threads *threads);

#endif
