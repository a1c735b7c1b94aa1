// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the parts of s2p share.
#ifndef S2P_GENERATOR_H
#define S2P_GENERATOR_H

#include "diag.h"
#include "s2p/options.h"
#include "script/program.h"

struct generator {
    const struct program *program;
    struct s2p_options options;
    struct buffer *out;
    struct buffer mentions; // all our own code so far; it decides which helpers are included
    size_t depth;
    size_t range_count;
    bool tests_replacements; // the script has a t or a T
};

#endif
