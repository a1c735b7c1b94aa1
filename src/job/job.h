// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs a program over its input files.
#ifndef JOB_JOB_H
#define JOB_JOB_H

#include "run-options.h"
#include "script/program.h"

// Returns the exit status, unless an error ends the program first.
int run_program(const struct program *program, const struct run_options *options);

#endif
