// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// s2p: a second back end, which prints a Perl program instead of running the script.
#ifndef S2P_S2P_H
#define S2P_S2P_H

#include "s2p/generator.h"

// Writes to standard output, or exits with a message.
void translate_to_perl(const struct program *program, struct s2p_options options);

#endif
