// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/monitor.h"

#include <sched.h>

#include "clock.h"

void monitor_enter(struct monitor *monitor) {
    enum { TRIES = 200 }; // the lock is only ever held briefly
    for (int tries = 0; tries < TRIES; tries++)
        if (pthread_mutex_trylock(&monitor->lock) == 0)
            return;
    pthread_mutex_lock(&monitor->lock);
}

void monitor_leave(struct monitor *monitor) {
    pthread_mutex_unlock(&monitor->lock);
}

bool monitor_spin(struct monitor *monitor, int64_t deadline) {
    const unsigned seen = monitor->changes;
    monitor_leave(monitor);
    while (monitor->changes == seen && monotonic_time() < deadline)
        sched_yield(); // the thread that is waited for may need this core
    monitor_enter(monitor);
    return monitor->changes != seen;
}

void monitor_wait(struct monitor *monitor) {
    if (!monitor_spin(monitor, monotonic_time() + MONITOR_SPIN))
        pthread_cond_wait(&monitor->for_workers, &monitor->lock);
}

void monitor_notify(struct monitor *monitor, bool wakes) {
    monitor->changes++;
    if (wakes)
        pthread_cond_signal(&monitor->for_workers);
}

void monitor_notify_all(struct monitor *monitor) {
    monitor->changes++;
    pthread_cond_broadcast(&monitor->for_workers);
}

void monitor_wait_as_owner(struct monitor *monitor) {
    pthread_cond_wait(&monitor->for_owner, &monitor->lock);
}

void monitor_wake_owner(struct monitor *monitor) {
    pthread_cond_signal(&monitor->for_owner);
}
