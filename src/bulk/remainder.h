// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// When the script will drop every line up to the last, as -n '$p' does, most of a regular file need
// not be read at all.
#ifndef BULK_REMAINDER_H
#define BULK_REMAINDER_H

#include "exec/executor.h"

// Between cycles: takes the reader to near the end of its file, if that is possible and pays, and
// returns whether it did. The lines are not counted.
bool skip_remainder(struct executor *executor);

#endif
