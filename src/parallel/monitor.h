// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A lock with conditions to wait for: one for any number of workers, and one for the thread that
// owns them. Putting a core to sleep and waking it takes longer than most waits, so a worker spins
// for a moment first. All but monitor_enter are called with the lock held.
#ifndef PARALLEL_MONITOR_H
#define PARALLEL_MONITOR_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

struct monitor {
    pthread_mutex_t lock;
    pthread_cond_t for_workers;
    pthread_cond_t for_owner;
    atomic_uint changes;
};

#define MONITOR_INITIALIZER                                                                        \
    { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER, 0 }

enum { MONITOR_SPIN = 60000 }; // in nanoseconds

void monitor_enter(struct monitor *monitor);
void monitor_leave(struct monitor *monitor);

// Waits for a notice without sleeping. False if the deadline comes first.
bool monitor_spin(struct monitor *monitor, int64_t deadline);

// Waits for a notice.
void monitor_wait(struct monitor *monitor);

// Gives notice to the workers that are spinning. With `wakes`, it also wakes one that sleeps.
void monitor_notify(struct monitor *monitor, bool wakes);
void monitor_notify_all(struct monitor *monitor);

void monitor_wait_as_owner(struct monitor *monitor);
void monitor_wake_owner(struct monitor *monitor);

#endif
