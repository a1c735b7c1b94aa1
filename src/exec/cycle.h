// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The cycle: read a line, run the commands that select it, write the pattern space.
#ifndef EXEC_CYCLE_H
#define EXEC_CYCLE_H

#include "exec/executor.h"

// Runs until the lines end or the script quits. Returns whether it did quit.
bool run_cycles(struct executor *executor);

#endif
