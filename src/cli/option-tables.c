// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "cli/option-tables.h"

#include <stddef.h>
#include <string.h>

#include "run-options.h"

const char short_options[] = "abce:f:i::l:nrsuzEI:RV:";

// GNU oddity: the meanings of an ambiguous abbreviation are listed in this order.
static const struct option gnu_options[] = {
    {"binary", no_argument, NULL, 'b'},
    {"regexp-extended", no_argument, NULL, 'E'},
    {"debug", no_argument, NULL, OPTION_DEBUG},
    {"expression", required_argument, NULL, 'e'},
    {"file", required_argument, NULL, 'f'},
    {"in-place", optional_argument, NULL, 'i'},
    {"line-length", required_argument, NULL, 'l'},
    {"null-data", no_argument, NULL, 'z'},
    {"zero-terminated", no_argument, NULL, 'z'},
    {"quiet", no_argument, NULL, 'n'},
    {"posix", optional_argument, NULL, OPTION_POSIX},
    {"silent", no_argument, NULL, 'n'},
    {"sandbox", no_argument, NULL, OPTION_SANDBOX},
    {"separate", no_argument, NULL, 's'},
    {"unbuffered", no_argument, NULL, 'u'},
    {"version", no_argument, NULL, OPTION_VERSION},
    {"help", no_argument, NULL, OPTION_HELP},
    {"follow-symlinks", no_argument, NULL, OPTION_FOLLOW_SYMLINKS},
    {0},
};

// Each release's options are kept apart, so that they make no older abbreviation ambiguous.
static const struct option options_of_0_1[] = {
    {"arg", required_argument, NULL, OPTION_ARG},
    {"color", optional_argument, NULL, OPTION_COLOR},
    {"copy", no_argument, NULL, 'c'},
    {"diff", no_argument, NULL, OPTION_DIFF},
    {"keep-unchanged", no_argument, NULL, OPTION_KEEP_UNCHANGED},
    {"lint", optional_argument, NULL, OPTION_LINT},
    {"must-change", optional_argument, NULL, OPTION_MUST_CHANGE},
    {"regexp-perl", no_argument, NULL, 'R'},
    {"sync", no_argument, NULL, OPTION_SYNC},
    {"text", no_argument, NULL, OPTION_TEXT},
    {0},
};

static const struct option options_of_0_2[] = {
    {"arg-file", required_argument, NULL, OPTION_ARG_FILE},
    {"confirm", no_argument, NULL, OPTION_CONFIRM},
    {"exclude", required_argument, NULL, OPTION_EXCLUDE},
    {"files0-from", required_argument, NULL, OPTION_FILES0_FROM},
    {"include", required_argument, NULL, OPTION_INCLUDE},
    {"jobs", required_argument, NULL, OPTION_JOBS},
    {"no-ignore", no_argument, NULL, OPTION_NO_IGNORE},
    {"recursive", no_argument, NULL, OPTION_RECURSIVE},
    {"summary", no_argument, NULL, OPTION_SUMMARY},
    {0},
};

static const struct option options_of_0_3[] = {
    {"git", no_argument, NULL, OPTION_GIT},
    {"save-diff", required_argument, NULL, OPTION_SAVE_DIFF},
    {0},
};

static const struct option options_of_0_4[] = {
    {"arg-table", required_argument, NULL, OPTION_ARG_TABLE},
    {"check", no_argument, NULL, OPTION_CHECK},
    {"force-exclude", no_argument, NULL, OPTION_FORCE_EXCLUDE},
    {"or-append", required_argument, NULL, OPTION_OR_APPEND},
    {0},
};

const struct option *next_long_options(int argc, char *const *argv) {
    int next = optind;
    while (next < argc && (argv[next][0] != '-' || !argv[next][1]))
        next++;
    if (next == argc || strncmp(argv[next], "--", 2) != 0)
        return gnu_options;
    const char *name = argv[next] + 2;
    static const struct option *const tables[] = {gnu_options, options_of_0_1, options_of_0_2,
                                                  options_of_0_3, options_of_0_4};
    for (size_t i = 0; i < sizeof tables / sizeof(const struct option *); i++)
        for (const struct option *option = tables[i]; option->name; option++)
            if (strncmp(option->name, name, strcspn(name, "=")) == 0)
                return tables[i];
    return gnu_options;
}

unsigned option_allows_ahead(int option) {
    // clang-format off
    switch (option) {
    case 'b': case 'e': case 'E': case 'f': case 'i': case 'l': case 'r': case 'R': case 's': case 'z':
    case OPTION_ARG: case OPTION_ARG_FILE: case OPTION_COLOR: case OPTION_DIFF: case OPTION_EXCLUDE:
    case OPTION_FILES0_FROM: case OPTION_INCLUDE: case OPTION_JOBS: case OPTION_KEEP_UNCHANGED:
    case OPTION_MUST_CHANGE: case OPTION_NO_IGNORE: case OPTION_POSIX: case OPTION_RECURSIVE:
    case OPTION_GIT: case OPTION_SANDBOX: case OPTION_SAVE_DIFF: case OPTION_SUMMARY: case OPTION_SYNC:
    case 'c': case OPTION_CONFIRM: case OPTION_FOLLOW_SYMLINKS: case OPTION_FORCE_EXCLUDE: case OPTION_ARG_TABLE:
    case OPTION_CHECK:
        return AHEAD_ALL;
    // These can change a file in which no command fires.
    case 'n': case OPTION_TEXT: case OPTION_OR_APPEND:
    case 'I': // line numbers and ranges run on into the next file
        return AHEAD_LINES;
    case 'a': // where a file of w leads is not known at the start
    case 'u':
        return AHEAD_SCREENING;
    default:
        return 0;
    }
    // clang-format on
}
