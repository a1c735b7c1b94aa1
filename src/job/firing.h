// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a script can do anything to a file. It cannot if each command needs the match of a regex,
// as in /a/d;s/b/c/, and the file has none. In doubt the answer is that it can.
#ifndef JOB_FIRING_H
#define JOB_FIRING_H

#include "exec/executor.h"

// A quick look at the padded bytes of a whole file. After false, no regex would match either.
bool may_fire_by_bytes(struct regexes *regexes, struct slice bytes);

// Searches the lines of the file as --text would read them, or if it `is_binary`, as they are.
bool can_fire_in_file(struct executor *executor, int fd, bool is_binary);

#endif
