// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "tuning.h"

#include <string.h>

#include "scan.h"

struct tuning tuning;

static bool named(const char *names, const char *name) {
    return names && strstr(names, name);
}

void tuning_set(const char *names) {
    tuning = (struct tuning){
        .plain = named(names, "plain"),
        .eager = named(names, "eager"),
        .tiny = named(names, "tiny"),
        .stingy = named(names, "stingy"),
        .parallel = named(names, "parallel"),
        .nojit = named(names, "nojit"),
        .portable = named(names, "portable"),
    };
    if (!tuning.portable)
        scan_use_vectors();
}
