// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the command line asks of a run.
#ifndef RUN_OPTIONS_H
#define RUN_OPTIONS_H

#include <stdint.h>

#include "edit/inplace.h"
#include "walk/walk.h"

// The kinds of work done ahead that an option has to declare itself safe with; see option-tables.c.
enum work_ahead {
    AHEAD_LINES = 1 << 0,     // workers take parts of one file
    AHEAD_SCREENING = 1 << 1, // a file in which no command can fire is passed over
    AHEAD_ALL = AHEAD_LINES | AHEAD_SCREENING,
};

struct run_options {
    char *const *files;
    size_t file_count;
    bool has_file_list;        // which may be empty
    const char **option_files; // those of -f, --arg-file and --arg-table, where - is standard input
    size_t option_file_count;
    bool recursive;
    bool force_exclude; // the files that are named have to pass the tests of a walk too
    struct walk_options walk;
    bool quiet;
    bool separate;
    bool unbuffered;
    bool debug;
    bool nul_lines;
    bool follow_symlinks;
    bool delay_files; // -a
    bool text;
    bool in_place;
    bool diff; // takes the place of in_place; --check sets it too
    bool check;
    bool lists_changed;     // --check without --diff
    const char *saved_diff; // the name of its file, or null
    struct slice or_append; // without its last newline; null if the option is not given
    bool colour;
    bool must_change;
    bool each_must_change; // each s command
    bool all_must_match;   // each regex address too; only set together with that
    bool summary;
    // The one rule for notes: they are shown on a terminal, and with --summary. A warning, which
    // means that text may be lost or missed, is always shown.
    bool shows_notes;
    bool confirm;
    bool keep_unchanged;
    uintmax_t line_length;
    size_t jobs;            // 0 for as many as there are cores
    unsigned allowed_ahead; // the set of `enum work_ahead` that all the given options allow
    struct edit_options edit;
};

// Whether each file has an output of its own, to replace it or to be compared with it.
static inline bool edits_files(const struct run_options *options) {
    return options->in_place || options->diff;
}

static inline bool replaces_files(const struct run_options *options) {
    return options->in_place && !options->diff;
}

static inline bool prints_diff(const struct run_options *options) {
    return options->diff && !options->lists_changed;
}

static inline bool edits_inodes(const struct run_options *options) {
    return edits_files(options) && options->edit.copy;
}

static inline char line_delimiter(const struct run_options *options) {
    return options->nul_lines ? '\0' : '\n';
}

// Then standard input is read, or with --recursive the working directory.
static inline bool names_no_files(const struct run_options *options) {
    return options->file_count == 0 && !options->has_file_list;
}

#endif
