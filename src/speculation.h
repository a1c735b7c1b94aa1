// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Speculation is work done ahead of its turn, which may be abandoned at any point. Whoever asked
// for it then does it in the ordinary way, and comes to any error with the right line number and
// with all the output before it written.
//
// Two facts are kept apart here. "Speculating" means that the work may be abandoned; the main
// thread does that too, as when it runs a filter over many lines. "On a worker" means speculating
// on another thread, which also has to keep to an allowance of time and memory.
#ifndef SPECULATION_H
#define SPECULATION_H

#include <stdatomic.h>
#include <stdbool.h>

// Calls `work`, and returns false if that was abandoned. This can be nested.
bool speculate(void (*work)(void *context), void *context);

// Leaves the innermost `work` by longjmp. Memory that only its local variables point to is lost.
_Noreturn void abandon(void);

// For what cannot be taken back, such as a message or a file with a name.
void abandon_if_speculating(void);

// A worker points this at a flag while it speculates. Setting the flag asks it to stop.
extern _Thread_local const atomic_bool *worker_cancellation;

// False while a worker reads or writes for real, in place of the main thread.
static inline bool speculates_on_worker(void) {
    return worker_cancellation;
}

// For what would take too much time or memory to be done on a guess.
static inline void abandon_if_on_worker(void) {
    if (speculates_on_worker())
        abandon();
}

// Whatever may run for long calls this now and then.
static inline void abandon_if_cancelled(void) {
    if (speculates_on_worker() && atomic_load_explicit(worker_cancellation, memory_order_relaxed))
        abandon();
}

#endif
