// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which lines a command's addresses select.
#ifndef EXEC_ADDRESS_H
#define EXEC_ADDRESS_H

#include "exec/input.h"
#include "exec/regexes.h"
#include "exec/steps.h"

// This also moves the step's range on.
bool step_selects_line(struct step *step, struct input *input, struct regexes *regexes,
                       struct subject *pattern);

// The first line from `line` on that first~step selects, or UINTMAX_MAX.
uintmax_t next_selected_line(const struct address *every, uintmax_t line);

#endif
