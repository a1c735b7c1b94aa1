// The handlers exit normally, which saves the output so far and removes temporary files. That is
// sound here: they interrupt only the matcher, which holds nothing that those need.
#include <config.h>

#include "match/syntax/guard.h"

#include <signal.h>
#include <sys/time.h>

#include "diag.h"

static struct {
    volatile sig_atomic_t on_stack_watch;
    volatile sig_atomic_t seconds_left; // of processor time; 0 for no limit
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
    if (guard.seconds_left > 0 && --guard.seconds_left == 0)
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
    if (sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL) == 0)
        catch_signal(SIGSEGV, on_fault, (int)(SA_ONSTACK | SA_RESETHAND));
}

static void start_ticking(void) {
    guard.loop_message = _("regular expression is too complex: it repeats a group that can be "
                           "empty, and matching it does not end");
    catch_signal(SIGVTALRM, on_tick, SA_RESTART);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{.tv_sec = 1}, {.tv_sec = 1}}, NULL);
}

void guard_enter(struct hazards hazards, unsigned seconds) {
    if (hazards.may_overflow && !guard.overflow_message)
        watch_stack();
    if (hazards.may_loop && !guard.loop_message)
        start_ticking();
    guard.seconds_left = hazards.may_loop ? (sig_atomic_t)seconds : 0;
    guard.on_stack_watch = hazards.may_overflow;
}

void guard_leave(void) {
    guard.on_stack_watch = false;
    guard.seconds_left = 0;
}
