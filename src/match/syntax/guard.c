// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Before they end the program, the handlers save the output so far. That is sound, since the
// signals come while gnulib is running and no writer is halfway through a change.
#include <config.h>

#include "match/syntax/guard.h"

#include <limits.h>
#include <signal.h>
#include <sys/time.h>

#include "clock.h"
#include "diag.h"
#include "minmax.h"
#include "speculation.h"

enum { TICK_MILLISECONDS = 100 };

static struct {
    volatile sig_atomic_t on_stack_watch;
    volatile sig_atomic_t milliseconds; // that the call under way may take; 0 for no limit
    volatile int64_t deadline;          // on this thread's clock; 0 until the call's first tick
    const char *overflow_message;
    const char *loop_message;
} guard;

static void on_fault(int number) {
    (void)number;
    if (guard.on_stack_watch)
        diag_exit_from_handler(guard.overflow_message);
    // The handler has been reset, so on return any other fault takes its usual course.
}

// The ticks come by the processor time of all threads together, so counting them would cut a call
// short while workers are busy. They only say when to look at this thread's own clock.
static void on_tick(int number) {
    (void)number;
    if (guard.milliseconds == 0)
        return;
    const int64_t now = time_on_clock(CLOCK_THREAD_CPUTIME_ID);
    if (guard.deadline == 0)
        guard.deadline = now + (int64_t)guard.milliseconds * (NANOSECONDS / 1000);
    if (now < guard.deadline)
        return;
    diag_exit_from_handler(guard.loop_message);
}

static void catch_signal(int number, void (*handler)(int), int flags) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static void watch_stack(void) {
    static char spare_stack[128 * 1024];
    guard.overflow_message =
        _("regular expression is too complex: matching it overflows the stack");
    if (sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL) != 0)
        return;
    catch_signal(SIGSEGV, on_fault, (int)(SA_ONSTACK | SA_RESETHAND));
    catch_signal(SIGBUS, on_fault, (int)(SA_ONSTACK | SA_RESETHAND)); // as on macOS
}

static void start_ticking(void) {
    guard.loop_message = _("regular expression is too complex: it repeats a group that can be "
                           "empty, and matching it does not end");
    catch_signal(SIGVTALRM, on_tick, SA_RESTART);
    const struct timeval tick = {.tv_usec = TICK_MILLISECONDS * 1000L};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL);
}

void guard_claim(struct hazards hazards) {
    if (hazards.may_overflow || hazards.may_loop)
        abandon_if_speculating();
}

void guard_enter(struct hazards hazards, size_t milliseconds) {
    guard_claim(hazards);
    if (hazards.may_overflow) {
        if (!guard.overflow_message)
            watch_stack();
        guard.on_stack_watch = true;
    }
    if (hazards.may_loop) {
        if (!guard.loop_message)
            start_ticking();
        guard.deadline = 0;
        guard.milliseconds = (sig_atomic_t)MIN(milliseconds, INT_MAX);
    }
}

void guard_leave(struct hazards hazards) {
    if (hazards.may_overflow)
        guard.on_stack_watch = false;
    if (hazards.may_loop)
        guard.milliseconds = 0;
}
