// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The threads of the workers: how many there may be, starting them, and who takes signals.
#ifndef PARALLEL_THREADS_H
#define PARALLEL_THREADS_H

#include "script/program.h"

struct threads;

// Starts no thread yet. `jobs` is 0 for as many as there are cores.
struct threads *threads_new(const struct program *program, size_t jobs);

// How many there may be; 0 if there is no use in any, or none can be afforded.
size_t threads_capacity(struct threads *threads);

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
void threads_free(struct threads *threads);

#endif
