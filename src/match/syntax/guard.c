// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The handlers exit normally, which saves the output so far and removes temporary files. That is
// sound, since the signals come while gnulib is running and no writer is halfway through a change.
#include <config.h>

#include "match/syntax/guard.h"

#include <limits.h>
#include <signal.h>
#include <sys/time.h>

#include "diag.h"
#include "minmax.h"
#include "speculation.h"

enum { TICK_MILLISECONDS = 100 };

static struct {
    volatile sig_atomic_t on_stack_watch;
    volatile sig_atomic_t ticks_left; // 0 for no limit
    sigjmp_buf *volatile escape;
    const char *overflow_message;
    const char *loop_message;
} guard;

static void on_fault(int number) {
    (void)number;
    if (guard.on_stack_watch)
        diag_fatal("%s", guard.overflow_message);
    // The handler has been reset, so on return any other fault takes its usual course.
}

static void on_tick(int number) {
    (void)number;
    if (guard.ticks_left == 0 || --guard.ticks_left > 0)
        return;
    if (guard.escape)
        siglongjmp(*guard.escape, 1);
    diag_fatal("%s", guard.loop_message);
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
    catch_signal(SIGVTALRM, on_tick, SA_RESTART | SA_NODEFER); // a jump leaves it unblocked
    const struct timeval tick = {.tv_usec = TICK_MILLISECONDS * 1000L};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL);
}

void guard_claim(struct hazards hazards) {
    if (hazards.may_overflow || hazards.may_loop)
        abandon_if_speculating();
}

void guard_enter(struct hazards hazards, size_t milliseconds, sigjmp_buf *escape) {
    guard_claim(hazards);
    if (hazards.may_overflow) {
        if (!guard.overflow_message)
            watch_stack();
        guard.on_stack_watch = true;
    }
    if (hazards.may_loop) {
        if (!guard.loop_message)
            start_ticking();
        guard.escape = escape;
        guard.ticks_left = (sig_atomic_t)MIN(milliseconds / TICK_MILLISECONDS + 1, INT_MAX);
    }
}

void guard_leave(struct hazards hazards) {
    if (hazards.may_overflow)
        guard.on_stack_watch = false;
    if (hazards.may_loop)
        guard.ticks_left = 0;
}
