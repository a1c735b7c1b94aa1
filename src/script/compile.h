// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Script text to program. Compiling touches no file and prints nothing.
#ifndef SCRIPT_COMPILE_H
#define SCRIPT_COMPILE_H

#include "script/error.h"

// On failure, `program` holds what came before the error. Either way it has to be freed.
bool script_compile(const struct script *script, struct program *program,
                    struct script_error *error);

#endif
