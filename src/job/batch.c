// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/batch.h"

#include <stdlib.h>
#include <sys/resource.h>

#include "io/file.h"
#include "minmax.h"
#include "xalloc.h"

enum {
    FILES_PER_THREAD = 32,
    DESCRIPTORS_PER_FILE = 4,
    SPARE_DESCRIPTORS = 64,
    LARGEST_FILE = 1024 * 1024, // a larger one is better cut into pieces
    LARGEST_KEPT_BUFFER = 32 * 1024,
};

// Opening anything but a regular file could wait, or have an effect.
static bool suits_worker(const struct file_task *task) {
    struct stat status;
    if (task->operand.directory)
        return true;
    return strcmp(task->operand.name, "-") != 0 && stat(task->operand.name, &status) == 0 &&
           S_ISREG(status.st_mode) && status.st_size <= LARGEST_FILE &&
           !previews_concern(task->shared.previews, &status);
}

static void run_file(void *context, struct worker *worker) {
    struct file_task *task = context;
    struct engine *engine = &worker->engine;
    // Closing the last file frees its old text, which takes a good part of the time of an edit.
    input_file_drop(&task->file);
    task->shared.standard_input = &worker->standard_input;
    task->opening = suits_worker(task)
                        ? input_file_open(&task->file, engine, &task->shared, &task->operand)
                        : UNREADABLE;
    if (task->opening != OPENED)
        return;
    // A block for each file under way would add up.
    struct reader *reader = &task->file.document.own.reader;
    reader_swap_block(reader, &worker->block);
    worker->more_follows = false;
    engine_start_afresh(engine);
    engine->input.place.name = task->operand.name;
    state_load(task->before, engine);
    input_file_begin(&task->file, engine, worker_output(worker));
    worker_run_cycles(worker);
    input_file_end(&task->file, engine, worker_output(worker));
    writer_swap_held(worker_output(worker), &task->output);
    reader_swap_block(reader, &worker->block);
    state_save(&task->after, engine);
    // The form of the delimiter that is owed would be lost.
    if (engine->output.owes_delimiter && engine->output.style && !edits_files(task->shared.options))
        abandon();
}

static void clean_up(void *context) {
    input_file_drop(&((struct file_task *)context)->file);
}

static void run(struct task *base, struct worker *worker) {
    struct file_task *task = (struct file_task *)base;
    task->completed =
        worker_attempt(worker, (struct attempt){run_file, clean_up, task, &task->cancelled});
}

bool batch_begin(struct file_batch *batch) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur < (rlim_t)2 * SPARE_DESCRIPTORS)
        return false;
    const size_t most = (size_t)MIN((limit.rlim_cur - SPARE_DESCRIPTORS) / DESCRIPTORS_PER_FILE / 2,
                                    BATCH_MOST_FILES);
    const size_t wanted = threads_start(batch->threads, SIZE_MAX) * FILES_PER_THREAD;
    batch->room = MIN(wanted, most);
    batch->ring = batch->room > 0 ? xcalloc(batch->room, sizeof *batch->ring) : NULL;
    return batch->room > 0;
}

static struct file_task *task_at(const struct file_batch *batch, size_t index) {
    return &batch->ring[(batch->first + index) % batch->room];
}

static struct file_task *take_first(struct file_batch *batch) {
    struct file_task *task = task_at(batch, 0);
    batch->first = (batch->first + 1) % batch->room;
    batch->count--;
    return task;
}

static void hand_out(struct file_batch *batch) {
    for (; batch->count < batch->room; batch->count++) {
        struct file_task *task = task_at(batch, batch->count);
        operand_free(&task->operand);
        if (!operands_next(batch->operands, &task->operand))
            return;
        if (task->output.capacity > LARGEST_KEPT_BUFFER)
            buffer_free(&task->output);
        task->task = (struct task){run, .done = false};
        task->shared = *batch->shared;
        task->shared.progress = NULL;
        task->before = &batch->before;
        task->edits_before = batch->edit_count;
        threads_submit(batch->threads, &task->task);
    }
}

void batch_note_edit(struct file_batch *batch, const struct document *document) {
    batch->edited[batch->edit_count++ % BATCH_MOST_FILES] = document->status.st_ino;
}

// An edit of the same file since the task was handed out, or any backup, may have put another file
// in its place.
static bool may_be_replaced(const struct file_batch *batch, const struct file_task *task) {
    for (size_t i = task->edits_before; i < batch->edit_count; i++)
        if (batch->shared->options->edit.backup_suffix ||
            batch->edited[i % BATCH_MOST_FILES] == task->file.document.status.st_ino)
            return true;
    return batch->edit_count - task->edits_before > BATCH_MOST_FILES;
}

static bool is_still_there(const struct file_batch *batch, const struct file_task *task) {
    const struct document *document = &task->file.document;
    struct stat now;
    return !may_be_replaced(batch, task) ||
           (fstatat(document->location.directory, document->location.base, &now, 0) == 0 &&
            file_is_same(&now, &document->status));
}

struct file_task *batch_next(struct file_batch *batch, const struct engine *engine,
                             bool *finished) {
    if (batch->count <= batch->room / 4 * 3)
        hand_out(batch);
    if (batch->count == 0)
        return NULL;
    struct task *later = &task_at(batch, batch->count / 4)->task;
    struct file_task *task = take_first(batch);
    threads_wait(batch->threads, later, NANOSECONDS / 1000);
    threads_wait(batch->threads, &task->task, WAIT_FOR_EVER);
    const bool completed = task->completed;
    if ((*finished = completed && task->opening == PASSED_OVER))
        return task;
    const bool was_run = completed && task->opening == OPENED;
    *finished = was_run && is_still_there(batch, task) && engine->hold->terminated &&
                (edits_files(batch->shared->options) || !engine->output.owes_delimiter);
    if (was_run && !*finished)
        input_file_drop(&task->file);
    return task;
}

const struct operand *batch_skip(struct file_batch *batch) {
    return batch->count > 0 ? &take_first(batch)->operand : NULL;
}

void batch_free(struct file_batch *batch) {
    for (struct file_task *task = batch->ring; task && task < batch->ring + batch->room; task++) {
        input_file_drop(&task->file);
        document_free(&task->file.document);
        operand_free(&task->operand);
        buffer_free(&task->output);
        state_free(&task->after);
    }
    state_free(&batch->before);
    free(batch->ring);
}
