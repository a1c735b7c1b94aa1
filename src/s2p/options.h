// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The options that a translated program obeys.
#ifndef S2P_OPTIONS_H
#define S2P_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

struct s2p_options {
    bool quiet;
    bool separate;
    bool nul_lines;
    bool delay_files;
    uintmax_t line_length;
};

#endif
