// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the program says about itself.
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "diag.h"
#include "script/source.h"

_Noreturn void exit_with_help(enum personality personality);
_Noreturn void exit_with_version(void);

// Prints the help on stderr, and the advice if there is any, and exits with status 1.
_Noreturn void exit_with_usage(enum personality personality, const char *advice);

#endif
