// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// How the options are spelt, which abbreviations they have, and what may be done ahead under them.
#ifndef CLI_OPTION_TABLES_H
#define CLI_OPTION_TABLES_H

#include <getopt.h>
#include <limits.h>

// What getopt_long returns for the options that have no letter.
enum long_only {
    OPTION_ARG = CHAR_MAX + 1,
    OPTION_ARG_FILE,
    OPTION_ARG_TABLE,
    OPTION_CHECK,
    OPTION_COLOR,
    OPTION_CONFIRM,
    OPTION_DEBUG,
    OPTION_DIFF,
    OPTION_EXCLUDE,
    OPTION_FILES0_FROM,
    OPTION_FOLLOW_SYMLINKS,
    OPTION_FORCE_EXCLUDE,
    OPTION_GIT,
    OPTION_HELP,
    OPTION_INCLUDE,
    OPTION_JOBS,
    OPTION_KEEP_UNCHANGED,
    OPTION_LINT,
    OPTION_MUST_CHANGE,
    OPTION_NO_IGNORE,
    OPTION_OR_APPEND,
    OPTION_POSIX,
    OPTION_RECURSIVE,
    OPTION_SANDBOX,
    OPTION_SAVE_DIFF,
    OPTION_SUMMARY,
    OPTION_SYNC,
    OPTION_TEXT,
    OPTION_VERSION,
};

extern const char short_options[];

// The table for the option that getopt will come to next.
const struct option *next_long_options(int argc, char *const *argv);

// A set of `enum work_ahead`. It is empty for an option that has not been thought about.
unsigned option_allows_ahead(int option);

#endif
