// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Many files on many cores. Workers take the files ahead as far as that leaves no trace: the new
// text of an edit is then in a file without a name, and other output is in memory. The main thread
// makes their work count in order, or does it again itself if it cannot be sure of it.
#ifndef JOB_BATCH_H
#define JOB_BATCH_H

#include "exec/state.h"
#include "job/input-file.h"
#include "parallel/threads.h"

enum { BATCH_MOST_FILES = 256 };

struct file_task {
    struct task task; // first, so that a task leads back to its file
    struct operand operand;
    struct document_context shared;
    struct input_file file;
    atomic_bool cancelled;
    bool completed;
    enum opening opening;
    struct buffer output; // for standard output
    const struct engine_state *before;
    struct engine_state after;
    size_t edits_before; // that the main thread had made when this was handed out
};

// Set the first three members and zero the rest.
struct file_batch {
    struct threads *threads;
    struct operands *operands;
    const struct document_context *shared;
    struct file_task *ring;
    struct engine_state before;
    size_t room;
    size_t first;
    size_t count;
    size_t edit_count;
    ino_t edited[BATCH_MOST_FILES]; // the files of the latest edits, as a ring
};

// False if there are no threads to be had.
bool batch_begin(struct file_batch *batch);

// The next file, or null if there is none. It lasts until the next call. If it has been `finished`,
// the caller has to commit it unless it was passed over; otherwise only its operand is of use.
struct file_task *batch_next(struct file_batch *batch, const struct engine *engine, bool *finished);

// For each file that is replaced, by whichever thread its text was made.
void batch_note_edit(struct file_batch *batch, const struct document *document);

// The next operand without waiting, for a file that is not going to be read.
const struct operand *batch_skip(struct file_batch *batch);

// The threads have to have ended.
void batch_free(struct file_batch *batch);

#endif
