// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Notes about mistakes that are no errors. They appear only if stderr is a terminal, and only when
// the cause is close to certain.
#ifndef JOB_NOTES_H
#define JOB_NOTES_H

#include "job/input-file.h"
#include "job/mismatch.h"

struct notes {
    const struct run_options *options;
    struct executor *executor;
    bool are_wanted;
    bool has_matched;
    bool has_suggested_copy;
    uintmax_t files;          // that have been run or passed over
    uintmax_t missed_by_crlf; // of those
    uintmax_t shortened;      // files of which -n with -i has dropped most lines
    bool edit_drops_lines;    // the one under way will be such a file
    size_t examined;          // files in which the cause of a mismatch has been looked for
    enum mismatch cause;
    struct buffer sample; // the start of the current file
};

struct notes notes_new(const struct run_options *options, struct executor *executor);

// Whether documents should be given `missed_by_crlf`.
bool notes_count_crlf(const struct notes *notes, const struct program *program);

// Once for each file, whether it was run or passed over.
void notes_count_file(struct notes *notes, const struct document *document);

// Around the executor's work on a file.
void notes_begin_file(struct notes *notes, struct input_file *file);
void notes_end_file(struct notes *notes, const struct input_file *file);

// Just before a file is replaced, and after that has succeeded.
void notes_before_edit(struct notes *notes, const struct input_file *file);
void notes_after_edit(struct notes *notes);

// When a file could not be replaced, for want of a temporary file.
void notes_after_refusal(struct notes *notes, const struct outcome *outcome);

// Also frees them.
void notes_finish(struct notes *notes);

#endif
