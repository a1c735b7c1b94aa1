// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A script as it was given: its pieces of text, and the options that affect how they are read.
#ifndef SCRIPT_SOURCE_H
#define SCRIPT_SOURCE_H

#include "match/spec.h"
#include "pool.h"
#include "script/table.h"

// The name that the program runs under.
enum personality { AS_SED, AS_SSED, AS_PSED, AS_S2P };

// These options reach only the pieces of script that follow them on the command line.
struct syntax {
    enum dialect dialect;
    enum conformance conformance;
    bool nul_lines;
    bool posix_2024; // with CONFORM_POSIX
};

struct source {
    const char *file; // null for an expression
    size_t number;    // of an expression, counted from 1
    struct slice text;
    struct syntax syntax;
    bool streamed; // read from a pipe or from the middle of a file
};

struct variable {
    struct slice name;
    struct slice value;
    const char *file; // of --arg-file or --arg-table, or null
    bool is_table;
    const struct table *table; // then in place of the value
};

struct script {
    struct source *sources;
    size_t source_count;
    struct variable *variables; // from --arg
    size_t variable_count;
    struct syntax syntax; // after the last option
    enum personality personality;
    const char *psed_escapes; // PSEDEXTBRE
    bool sandbox;
};

struct position {
    const struct source *source;
    size_t offset;
};

// Reads the text of a script file into `pool`, without any byte-order mark, UTF-16 encoding or
// CR LF line ends that it was saved with. Exits with a message if that fails.
void source_load(struct source *source, struct pool *pool);

// Counted from 1.
size_t position_line(struct position position);

// The line that holds the position, without its newline.
struct slice position_text(struct position position);

// The part of that line before the position.
struct slice position_lead(struct position position);

// Appends its source, line and column, with colons between.
void position_describe(struct position position, struct buffer *out);

// Where a piece of the source's text starts.
static inline struct position position_of(const struct source *source, struct slice piece) {
    return (struct position){source, (size_t)(piece.data - source->text.data)};
}

#endif
