// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Switches that change how the work is done and never its result. Tests set them through
// FRESHET_TUNING to send small inputs down the paths that only large ones would take.
#ifndef TUNING_H
#define TUNING_H

#include <stdbool.h>

struct tuning {
    bool plain;    // no fast paths: one engine for each regex, and the line-by-line cycle
    bool eager;    // every fast path from the first byte
    bool tiny;     // blocks of a few bytes, so that every boundary is crossed
    bool stingy;   // backtracking has no budget, so that what stands behind it runs
    bool parallel; // threads from the first byte, on pieces of a few bytes
    bool nojit;    // as if PCRE2 had no JIT
    bool portable; // as if the processor had no vector instructions
};

extern struct tuning tuning;

// Turns on the switches whose names appear in `names`, which may be null, and the others off.
void tuning_set(const char *names);

#endif
