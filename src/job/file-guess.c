// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/file-guess.h"

#include <assert.h>

#include "io/file.h"
#include "parallel/allowance.h"
#include "stat-time.h"
#include "tuning.h"

enum { LARGEST_FILE = 1024 * 1024 }; // a larger one is better cut into pieces

// The files of /proc have no size, and their times say nothing of their content.
static bool suits_worker(const struct stat *status) {
    return S_ISREG(status->st_mode) && status->st_size > 0 && status->st_size <= LARGEST_FILE;
}

// Opening anything but a regular file could wait, or have an effect. A walk finds no others.
static bool may_open(const struct file_guess *guess) {
    const char *name = guess->operand.name;
    struct stat status;
    return guess->operand.directory ||
           (strcmp(name, "-") != 0 && stat(name, &status) == 0 && suits_worker(&status) &&
            !previews_concern(guess->shared.previews, &status) &&
            !document_is_output(&guess->shared, &status));
}

// A file's times move in ticks, of up to two seconds on some file systems. If the last change is so
// recent that another could fall in the same tick, the times could not show that one, so the file
// is left to the main thread.
static bool would_show_a_change(const struct stat *status, int64_t now) {
    enum { TICK = NANOSECONDS / 50, COARSE_TICK_SECONDS = 2 };
    const struct timespec changed = get_stat_ctime(status);
    const int64_t seconds = now / NANOSECONDS - changed.tv_sec;
    if (seconds < 0 || seconds > COARSE_TICK_SECONDS)
        return seconds > 0;
    return changed.tv_nsec != 0 &&
           seconds * NANOSECONDS + now % NANOSECONDS - changed.tv_nsec > TICK;
}

// A walk keeps its directory open, and the working directory stays the same.
static bool depends_on_directory(const struct file_guess *guess) {
    return guess->shared.options->in_place && !guess->operand.directory &&
           strchr(guess->operand.name, '/');
}

// False if the file is one for the main thread.
static bool open_file(struct file_guess *guess) {
    const struct run_options *options = guess->shared.options;
    struct document *document = &guess->file.document;
    const int64_t now = time_on_clock(CLOCK_REALTIME);
    if (!may_open(guess) || document_open(document, &guess->shared, &guess->operand) != OPENED)
        return false;
    const struct reader *reader = &document->stream->reader;
    if (!suits_worker(&reader->status) || !would_show_a_change(&reader->status, now) ||
        (options->in_place && !options->diff &&
         !allowance_suits_volume(reader->fd, reader->status.st_dev)) ||
        (depends_on_directory(guess) &&
         fstat(document->location.directory, &guess->directory) != 0))
        return false;
    guess->status = reader->status;
    guess->has_status = true;
    return true;
}

// A write through mmap need not move a file's times. That must not be undone by an edit, so the
// text itself is kept, and compared when its turn comes.
static bool keep_old_text(struct file_guess *guess) {
    const size_t size = (size_t)guess->status.st_size;
    guess->old_text.len = 0;
    char *text = buffer_reserve(&guess->old_text, size);
    if (file_read_at(guess->file.document.stream->reader.fd, text, size, 0) != (ssize_t)size)
        return false;
    guess->old_text.len = size;
    return true;
}

static void run_script(struct file_guess *guess, struct worker *worker) {
    struct executor *executor = &worker->executor;
    struct reader *reader = &guess->file.document.own.reader;
    reader_swap_block(reader, &worker->block); // a block for each file under way would add up
    worker->more_follows = false;
    executor_start_afresh(executor);
    state_load(guess->before, executor);
    executor->input.place.name = guess->operand.name;
    input_file_begin(&guess->file, executor, worker_output(worker));
    worker_run_cycles(worker);
    input_file_end(&guess->file, executor, worker_output(worker));
    state_save(&guess->after, executor);
    writer_swap_held(worker_output(worker), &guess->output);
    reader_swap_block(reader, &worker->block);
    // With --text, the newline that the last line lacks is written before the next file's output,
    // in this file's encoding. The main executor would not know that.
    const bool owes_encoded_newline = executor->output.owes_delimiter && executor->output.style &&
                                      !edits_files(guess->shared.options);
    const bool has_true_size = reader->taken == guess->status.st_size; // a file of /sys has not
    if (!owes_encoded_newline && has_true_size)
        guess->result = GUESS_RUN;
}

static void attempt(void *context, struct worker *worker) {
    struct file_guess *guess = context;
    guess->shared.standard_input = &worker->standard_input;
    guess->opening = open_file(guess) ? input_file_prepare(&guess->file, &worker->executor,
                                                           &guess->shared, &guess->operand)
                                      : UNREADABLE;
    if (guess->opening == OPENED && (!guess->shared.options->in_place || keep_old_text(guess)))
        run_script(guess, worker);
    else if (is_passed_over(guess->opening))
        guess->result = GUESS_PASSED_OVER;
}

static void close_files(void *context) {
    struct file_guess *guess = context;
    input_file_drop(&guess->file);
    reader_free(&guess->file.document.own.reader);
}

static void run_task(struct task *task, struct worker *worker) {
    struct file_guess *guess = (struct file_guess *)task;
    // Closing the previous file frees its old text, which takes a good part of the time of an edit.
    close_files(guess);
    worker_attempt(worker, (struct attempt){attempt, close_files, guess, &guess->cancelled});
    if (guess->result != GUESS_RUN || !guess->file.outcome.editing)
        close_files(guess);
}

void file_guess_submit(struct file_guess *guess, struct threads *threads,
                       const struct document_context *shared, const struct executor_state *before) {
    guess->task.run = run_task;
    guess->shared = *shared;
    guess->shared.progress = NULL;
    guess->before = before;
    guess->cancelled = guess->has_status = false;
    guess->result = GUESS_NONE;
    threads_submit(threads, &guess->task);
}

// The new file is in the directory that the worker found, so the path has to lead there still.
static bool has_same_directory(const struct file_guess *guess, const struct operand *operand) {
    if (operand->directory || guess->operand.directory)
        return operand->directory && guess->operand.directory &&
               file_is_same(&operand->directory->status, &guess->operand.directory->status);
    if (!depends_on_directory(guess))
        return true;
    struct buffer path = {0};
    struct stat now;
    buffer_append(&path, slice_between(operand->name, path_last_part(operand->name)));
    const bool is_same =
        stat(buffer_string(&path), &now) == 0 && file_is_same(&now, &guess->directory);
    buffer_free(&path);
    return is_same;
}

bool file_guess_is_outdated(const struct file_guess *guess, const struct operand *operand) {
    if (!guess->has_status)
        return false;
    struct stat now;
    const int error = operand->directory
                          ? fstatat(operand->directory->fd, path_last_part(operand->name), &now,
                                    AT_SYMLINK_NOFOLLOW)
                          : stat(operand->name, &now);
    return error != 0 || !file_is_unchanged(&guess->status, &now) ||
           !has_same_directory(guess, operand);
}

// A file that is edited later has to be the newer one, or make would take it for out of date.
static bool set_time(const struct outcome *outcome) {
    return !outcome->editing || futimens(outcome->edit.result.fd, NULL) == 0;
}

static bool is_right(struct file_guess *guess, const struct operand *operand,
                     const struct executor *executor) {
    return !file_guess_is_outdated(guess, operand) &&
           (!guess->file.outcome.editing ||
            file_starts_with(guess->file.outcome.edit.source, buffer_slice(&guess->old_text))) &&
           (guess->result == GUESS_PASSED_OVER || state_was_guessed_right(guess->before, executor));
}

bool file_guess_accept(struct file_guess *guess, const struct operand *operand,
                       struct executor *executor, struct writer *standard_output) {
    assert(guess->task.done && !speculates_on_worker());
    if (guess->result == GUESS_NONE)
        return false;
    // The executor would be reset like this for the file anyway, so it does no harm if the guess is
    // then dropped.
    if (guess->result == GUESS_RUN) {
        executor_start_afresh(executor);
        executor->output.owes_delimiter &= !edits_files(guess->shared.options);
    }
    if (!is_right(guess, operand, executor) || !set_time(&guess->file.outcome)) {
        count_use(PATH_WRONG_GUESS);
        return false;
    }
    count_use(PATH_FILE);
    if (guess->result == GUESS_PASSED_OVER)
        return true;
    state_advance(executor, guess->before, &guess->after);
    if (guess->output.len > 0) {
        writer_put(standard_output, buffer_slice(&guess->output));
        writer_end_record(standard_output);
    }
    return true;
}

size_t file_guess_size(const struct file_guess *guess) {
    if (guess->result == GUESS_NONE)
        return guess->has_status ? 2 * (size_t)guess->status.st_size : 0;
    return guess->old_text.capacity + guess->output.capacity + guess->after.steps.capacity +
           guess->file.outcome.disk_claimed;
}

void file_guess_trim(struct file_guess *guess) {
    struct buffer *const buffers[] = {&guess->old_text, &guess->output};
    for (size_t i = 0; i < sizeof buffers / sizeof(struct buffer *); i++) {
        if (buffers[i]->len < buffers[i]->capacity / 4)
            buffer_free(buffers[i]);
        buffers[i]->len = 0;
    }
}

void file_guess_free(struct file_guess *guess) {
    input_file_drop(&guess->file);
    document_free(&guess->file.document);
    operand_free(&guess->operand);
    buffer_free(&guess->old_text);
    buffer_free(&guess->output);
    state_free(&guess->after);
}
