#include <config.h>

#include "match/overflow.h"

#include <signal.h>

#include "diag.h"

static volatile sig_atomic_t watching;
static const char *message;

static void on_fault(int number) {
    (void)number;
    // Exiting normally saves the output so far and removes temporary files. That is sound here:
    // the fault interrupted the matcher, which holds nothing that those need.
    if (watching)
        diag_fatal("%s", message);
    // The handler has been reset, so on return any other fault takes its usual course.
}

static void install_handler(void) {
    static char spare_stack[128 * 1024];
    const stack_t stack = {.ss_sp = spare_stack, .ss_size = sizeof spare_stack};
    struct sigaction action = {.sa_handler = on_fault, .sa_flags = SA_ONSTACK | SA_RESETHAND};
    sigemptyset(&action.sa_mask);
    message = _("regular expression is too complex: matching it overflows the stack");
    if (sigaltstack(&stack, NULL) == 0)
        sigaction(SIGSEGV, &action, NULL);
}

void overflow_watch(bool on) {
    if (on && !message)
        install_handler();
    watching = on;
}
