// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The e command and the e flag of s.
#ifndef EXEC_SHELL_H
#define EXEC_SHELL_H

#include "exec/files.h"

// Runs a command, and writes what it prints.
void shell_run(struct files *files, struct slice command, struct output *output);

// Runs a command, and leaves what it prints in `result`, less one final delimiter.
void shell_capture(struct files *files, struct slice command, struct buffer *result);

#endif
