// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "tuning.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scan.h"

struct tuning tuning;

static atomic_ulong uses[PATH_COUNT];

void tuning_add_use(enum fast_path path) {
    uses[path]++;
}

// This is for tests to read, so it is not translated. It is one write, since two seds of a pipeline
// may end at the same time; and it allocates nothing, since memory may be what has run out.
static void print_uses(void) {
    static const char *const names[PATH_COUNT] = {
        "skip",      "filter", "template",      "group",      "remainder", "gather",
        "window",    "rules",  "chain",         "wide-chain", "literal",   "backtracker",
        "marks",     "gnulib", "gnulib-groups", "dfa",        "pcre2",     "jit",
        "word-list", "resume", "screening",     "thread",     "piece",     "wrong-guess"};
    enum { LONGEST_ITEM = 40 };
    char line[(PATH_COUNT + 1) * LONGEST_ITEM] = "paths:";
    for (enum fast_path path = 0; path < PATH_COUNT; path++)
        if (uses[path] > 0)
            (void)snprintf(line + strlen(line), LONGEST_ITEM, " %s=%lu", names[path],
                           (unsigned long)uses[path]);
    line[strlen(line)] = '\n';
    (void)fputs(line, stderr);
    (void)fflush(stderr);
}

static bool named(const char *names, const char *name) {
    return names && strstr(names, name);
}

void tuning_set(const char *names) {
    tuning = (struct tuning){
        .plain = named(names, "plain"),
        .eager = named(names, "eager"),
        .tiny = named(names, "tiny"),
        .hard = named(names, "hard"),
        .threads = named(names, "threads") || named(names, "parallel"),
        .parallel = named(names, "parallel"),
        .nojit = named(names, "nojit"),
        .count = named(names, "count") && atexit(print_uses) == 0,
    };
    if (!named(names, "portable"))
        scan_use_vectors();
}
