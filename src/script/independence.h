// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a program carries anything from one line to the next. If not, executors
// that have seen different parts of the input do just what one executor would.
#ifndef SCRIPT_INDEPENDENCE_H
#define SCRIPT_INDEPENDENCE_H

#include "script/program.h"

struct independence {
    bool of_lines; // apart from the line number and from which ranges are active
    bool may_quit;
    bool shares_input; // it may run a command, or read standard input itself
    bool counts_lines;
    bool guesses_ranges; // the text decides some range, so a worker has to guess whether it is
                         // active
};

struct independence independence_of(const struct program *program);

#endif
