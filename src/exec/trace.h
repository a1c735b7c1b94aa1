// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --debug. What goes to standard output is in GNU sed's format, so it is not translated.
#ifndef EXEC_TRACE_H
#define EXEC_TRACE_H

#include "exec/input.h"
#include "exec/regexes.h"

struct tracer {
    struct writer *writer; // null without --debug
    struct buffer line;
    ptrdiff_t depth;
};

void trace_program(struct tracer *tracer, const struct regexes *regexes);
void trace_input(struct tracer *tracer, const struct input *input,
                 const struct space *pattern_space);
void trace_command(struct tracer *tracer, const struct command *command);
void trace_groups(struct tracer *tracer, const struct regex *regex, struct slice text,
                  const struct span *groups);

// Shows the spaces that the command may have changed.
void trace_effect(struct tracer *tracer, char letter, const struct space *pattern_space);

void trace_end_of_cycle(struct tracer *tracer);

#endif
