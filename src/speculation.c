// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "speculation.h"

#include <setjmp.h>
#include <stddef.h>

_Thread_local const atomic_bool *worker_cancellation;

static _Thread_local sigjmp_buf *innermost;

bool speculate(void (*work)(void *context), void *context) {
    sigjmp_buf target;
    sigjmp_buf *const outer = innermost;
    // On macOS, plain setjmp would bring back this thread's signal mask for the whole process.
    if (sigsetjmp(target, 0) != 0) {
        innermost = outer;
        return false;
    }
    innermost = &target;
    work(context);
    innermost = outer;
    return true;
}

void abandon(void) {
    siglongjmp(*innermost, 1);
}

void abandon_if_speculating(void) {
    if (innermost)
        abandon();
}
