// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the fuzz targets share.
#ifndef FUZZ_H
#define FUZZ_H

#include <stdlib.h>

#include "chars.h"
#include "tuning.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's interface
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    chars_use_locale();
    tuning_set("eager");
    return 0;
}

static inline void require(bool condition) {
    if (!condition)
        abort();
}

// gnulib takes exponential time to compile many repeats and anchors in a heap. That is known, and
// would drown every other finding.
static inline bool is_slow_for_gnulib(struct slice text) {
    size_t count = 0;
    for (size_t at = 0; at < text.len; at++)
        count += one_of(text.data[at], "*+?{^$") ||
                 (text.data[at] == '\\' && one_of(slice_at(text, at + 1), "bB<>`'"));
    return count > 8;
}

#endif
