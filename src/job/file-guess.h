// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One file, run by a worker before its turn. The result leaves no trace: the new text of an edit is
// in a file without a name, and other output is in memory. It is only a guess, since somebody may
// change, replace or remove the file before its turn comes.
#ifndef JOB_FILE_GUESS_H
#define JOB_FILE_GUESS_H

#include "exec/state.h"
#include "job/input-file.h"
#include "parallel/threads.h"

// All zeros at first. One may serve many files in turn.
struct file_guess {
    struct task task; // first, so that a task leads back to its guess
    struct file_guess *next;
    struct operand operand;
    struct document_context shared;
    const struct executor_state *before;
    atomic_bool cancelled;

    // The worker sets these as soon as it has opened the file, and `has_status` last.
    struct stat status;
    struct stat directory; // if the operand is a path with a slash, and is to be edited
    atomic_bool has_status;

    enum { GUESS_NONE, GUESS_PASSED_OVER, GUESS_RUN } result;
    enum opening opening; // the reason for passing it over
    struct input_file file;
    struct buffer old_text; // of a file that is to be edited
    struct buffer output;   // for standard output
    struct executor_state after;
};

// Gives the file of `guess->operand` to a worker, whose executor starts in the state `before`.
void file_guess_submit(struct file_guess *guess, struct threads *threads,
                       const struct document_context *shared, const struct executor_state *before);

// Whether `operand`, whose turn has come, leads to another file than the worker opened, or the file
// has changed since. This can be asked while the worker is still running.
bool file_guess_is_outdated(const struct file_guess *guess, const struct operand *operand);

// The one place where a guess takes effect, once its task is done: on the executor, on standard
// output and on the time of the new file. The caller then commits the outcome, as for any other
// file. False, with no effect that matters, if the file has to be done again.
bool file_guess_accept(struct file_guess *guess, const struct operand *operand,
                       struct executor *executor, struct writer *standard_output);

// Of memory and disk, once its task is done.
size_t file_guess_size(const struct file_guess *guess);

// Before it is used again: frees a large buffer that has been little used.
void file_guess_trim(struct file_guess *guess);

// Gives back all that it holds.
void file_guess_free(struct file_guess *guess);

#endif
