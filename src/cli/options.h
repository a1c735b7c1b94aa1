// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The command line, the environment and the program's name, gathered into one struct.
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "lint/invocation.h"
#include "lint/lint.h"
#include "run-options.h"

enum colour_choice { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER };

struct settings {
    struct script script; // the files among its sources have not been read yet
    struct run_options run;
    enum lint_level lint;
    enum colour_choice colour;
    struct given_option *given;
    size_t given_count;
    struct invocation invocation;
    struct pool pool;
};

// Exits on --help, on --version, and with a message on a mistake.
void options_parse(struct settings *settings, int argc, char **argv);

// Whether what is written to `fd` should be coloured.
bool options_want_colour(const struct settings *settings, int fd);

void options_free(struct settings *settings);

#endif
