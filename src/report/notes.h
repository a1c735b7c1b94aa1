// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Notes and warnings about mistakes that are no errors. They change no result, and are given only
// when the cause is close to certain. Which are shown when: see `shows_notes` in run-options.h.
#ifndef REPORT_NOTES_H
#define REPORT_NOTES_H

#include "exec/executor.h"
#include "report/mismatch.h"
#include "run-options.h"

struct notes {
    const struct run_options *options;
    struct executor *executor;
    bool counts_crlf;         // every file in which nothing matches is examined for it
    bool has_matched;         // some regex has, in some file
    uintmax_t files;          // that the script has been run on, or cannot fire in
    uintmax_t missed_by_crlf; // of those
    uintmax_t shortened;      // files of which -n with -i has dropped most lines
    bool edit_drops_lines;    // the one under way will be such a file
    bool edit_replaces_link;  // a symbolic one, by a file
    enum mismatch cause;
    struct tap other_tap; // that the reader had before the sample was taken from it
    struct buffer sample; // the start of the current file
};

// About a script that has compiled.
void notes_on_script(const struct script *script, const struct program *program,
                     const struct run_options *options);

// The executor need not have been set up yet.
struct notes notes_new(const struct run_options *options, const struct program *program,
                       struct executor *executor);

// Around the executor's work on a file.
void notes_begin_file(struct notes *notes, struct reader *reader);
void notes_end_file(struct notes *notes, const struct reader *reader);

// In place of those, for a file with this padded text in which no regex matches.
void notes_on_unmatched(struct notes *notes, struct slice text, const char *name);

// Just before a file is replaced by so many bytes and lines, and after that has succeeded. The
// lines need to be counted only under -n.
void notes_before_edit(struct notes *notes, const struct edit *edit, off_t bytes, uintmax_t lines);
void notes_after_edit(struct notes *notes, const struct edit *edit);

// Also frees them.
void notes_finish(struct notes *notes);

#endif
