// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One input file: finding it and opening it, as the options ask.
#ifndef JOB_DOCUMENT_H
#define JOB_DOCUMENT_H

#include "diff/previews.h"
#include "io/stream.h"
#include "job/operands.h"
#include "job/saved-diff.h"

// What all the documents of a run have in common.
struct document_context {
    const struct run_options *options;
    struct standard_input *standard_input; // its settings and hooks are those of every document
    struct previews *previews;
    struct progress *progress;
    struct approval *approval;     // for --confirm
    struct saved_diff *saved_diff; // null without --save-diff
    const struct stat *outputs[2]; // of stdout and stderr, which may be among the inputs
    // Files that a walk leaves out under any name: those that get another turn, and the script's.
    struct entry_set skipped_inodes;
    struct entry_set own_files;
};

// All zeros at first. It is reused for one file after another, which keeps its buffers.
struct document {
    const char *name;
    struct stream *stream; // `own` or standard input; null when closed
    struct stream own;
    bool is_stdin;
    struct location location; // if it is to be edited, or its links followed
    struct stat status;       // of the file itself, even if a preview is read in its place
    struct decoder fault;     // where --text failed on it
    enum omission omission;
    const struct operand *operand;
};

// What came of opening a file. Only a file that a walk has found can be UNDECODABLE here, or be
// passed over.
enum opening {
    OPENED,
    UNREADABLE,
    UNDECODABLE,      // the document's `fault` says why
    PASSED_OVER,      // for a reason that need not be told
    PASSED_UNMATCHED, // no command can fire in it
    OMITTED,          // for the reason in the document's `omission`
};

static inline bool is_passed_over(enum opening opening) {
    return opening >= PASSED_OVER;
}

// After UNREADABLE, errno says why. The name stays the operand's, or the location's.
enum opening document_open(struct document *document, struct document_context *shared,
                           const struct operand *operand);

// Leaves errno as it is.
void document_close(struct document *document);

void document_free(struct document *document);

#endif
