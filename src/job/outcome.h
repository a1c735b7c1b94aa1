// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What becomes of the output for one input file: it goes to standard output, replaces the file, or
// is shown as a diff; and it may be compared with the input on the way.
#ifndef JOB_OUTCOME_H
#define JOB_OUTCOME_H

#include "diff/compare.h"
#include "diff/confirm.h"
#include "diff/stream.h"
#include "job/document.h"

struct outcome {
    struct document_context *shared;
    struct document *document;
    struct writer *writer; // `own`, or standard output
    struct writer own;
    off_t written;
    uintmax_t lines_written;     // counted only if `counts_lines`
    struct hunk_verdict verdict; // of --confirm
    bool is_outdated;            // somebody else changed the file while the questions were asked
    int refusal;                 // a value of errno, if there could be no temporary file
    bool unchanged;              // the output is known to be the same as the input

    bool counts_lines;
    bool compares;
    struct comparison comparison;
    bool editing; // there is a temporary file
    struct edit edit;
    bool verifies; // `verifier` checks that --text could read the result
    struct decoder verifier;
    bool keeps_preview;
    struct diff_stream diff;
    struct buffer diff_name;
};

// Call this before anything is read from the document.
void outcome_prepare(struct outcome *outcome, struct document_context *shared,
                     struct document *document);

// Sets `writer`. `owed` bytes of what is written next still belong to the file before.
void outcome_begin(struct outcome *outcome, struct writer *standard_output, size_t owed);

// After the last output: sets `unchanged`, and gets an edit ready.
void outcome_end(struct outcome *outcome);

// Makes the edit, if there is one. False after a message, if it failed and the run can go on.
bool outcome_commit(struct outcome *outcome);

// Frees the outcome, whether or not it has been committed.
void outcome_drop(struct outcome *outcome);

#endif
