// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/files-ahead.h"

#include <stdlib.h>

#include "backoff.h"
#include "io/file.h"
#include "minmax.h"
#include "parallel/allowance.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    FILES_PER_THREAD = 32,
    MOST_FILES = 256,
    DESCRIPTORS_PER_FILE = 4, // its directory, its old text, and its new text twice
    FIRST_SIZE = 1024 * 1024, // that a guess is expected to hold, until some have been seen
};

struct files_ahead {
    struct threads *threads;
    size_t thread_count;
    const struct document_context *shared;
    struct executor_state before; // of an executor at the start of any file
    struct operands scout;        // the second walk, ahead of the real one
    bool has_stopped;             // after a shortage
    size_t most;                  // guesses that there are descriptors for
    size_t recent_size;           // about the most that one of the latest guesses has held
    struct backoff backoff;       // for when the workers keep abandoning files
    size_t passed_over;           // files so far in which a worker found nothing to do
    size_t files_run;             // and those that one has run the script on
    size_t found;                 // by the second walk

    struct file_guess *first; // of those that have been submitted, in order
    struct file_guess **last_link;
    size_t count;
    struct file_guess *spare; // those that have been handed back, the latest first
};

static struct file_guess *take_first(struct files_ahead *ahead) {
    struct file_guess *guess = ahead->first;
    if (!(ahead->first = guess->next))
        ahead->last_link = &ahead->first;
    ahead->count--;
    return guess;
}

static void discard(struct file_guess *guess) {
    file_guess_free(guess);
    free(guess);
}

static void discard_spares(struct files_ahead *ahead) {
    for (struct file_guess *guess; (guess = ahead->spare) != NULL; discard(guess))
        ahead->spare = guess->next;
}

static void discard_first(struct files_ahead *ahead) {
    ahead->first->cancelled = true;
    threads_wake(ahead->threads); // a shortage may come in the middle of submit_more
    threads_wait(ahead->threads, &ahead->first->task, WAIT_FOR_EVER);
    discard(take_first(ahead));
}

void files_ahead_cancel(struct files_ahead *ahead) {
    for (struct file_guess *guess = ahead->first; guess; guess = guess->next)
        guess->cancelled = true;
    ahead->has_stopped = true;
}

// Something has run short. From here on the main thread takes each file itself, so that the run
// fails only if it would without threads.
//
// This may be called by a worker that writes a piece. The main thread then leaves the guesses
// alone, and they are all done, since pieces begin only while the threads are idle.
static bool make_room(void *context) {
    struct files_ahead *ahead = context;
    if (ahead->has_stopped)
        return false;
    count_use(PATH_SHORTAGE);
    files_ahead_cancel(ahead);
    while (ahead->first)
        discard_first(ahead);
    discard_spares(ahead);
    return true;
}

struct files_ahead *files_ahead_new(struct threads *threads, const struct document_context *shared,
                                    const struct executor *executor) {
    const size_t wanted = MIN(threads_capacity(threads) * FILES_PER_THREAD, MOST_FILES);
    const size_t most = allowance_descriptors(wanted * DESCRIPTORS_PER_FILE) / DESCRIPTORS_PER_FILE;
    // A tree may have few matches, and then one worker is enough; see main_thread_is_busy.
    const size_t at_first = shared->options->recursive ? 1 : 2;
    const size_t thread_count =
        most > 1 ? threads_start(threads, tuning.threads ? SIZE_MAX : at_first) : 0;
    if (thread_count == 0)
        return NULL;
    struct files_ahead *ahead = xmalloc(sizeof *ahead);
    *ahead =
        (struct files_ahead){threads,
                             thread_count,
                             shared,
                             .scout = {.options = shared->options, .listings = shared->listings},
                             .most = most,
                             .recent_size = FIRST_SIZE,
                             .last_link = &ahead->first};
    state_save(&ahead->before, executor);
    file_on_shortage((struct shortage_handler){make_room, ahead});
    return ahead;
}

// How many files to have under way. They should fill no more than half the allowance, since a
// worker that finds it used up abandons its file.
static size_t window(const struct files_ahead *ahead) {
    const size_t affordable =
        MIN(allowance_memory(), ALLOWANCE_DISK) / 2 / (ahead->recent_size + 1);
    return MIN(MIN(ahead->most, MAX(ahead->thread_count, 2) * FILES_PER_THREAD),
               MAX(affordable, 2));
}

// Whether the main thread needs a core to itself. That is so in a tree where most files are passed
// over: a worker then spends little more on a file than the main thread does on listing it and
// checking its status.
static bool main_thread_is_busy(const struct files_ahead *ahead) {
    enum { AT_FIRST = 16, PASSED_PER_RUN = 8 };
    return ahead->shared->options->recursive && !tuning.threads &&
           ahead->files_run * PASSED_PER_RUN <= ahead->passed_over + AT_FIRST;
}

// Whether to keep the next file from the workers. That is done for some files after workers have
// kept abandoning theirs. It is also done for every fifth where a single worker would be slower
// than the main thread.
static bool is_for_main_thread(struct files_ahead *ahead) {
    enum { EVERY = 5 };
    return backoff_says_skip(&ahead->backoff) ||
           (++ahead->found % EVERY == 0 && ahead->thread_count == 1 && main_thread_is_busy(ahead));
}

static void submit_more(struct files_ahead *ahead) {
    for (struct operand operand; ahead->count < window(ahead) && !ahead->has_stopped &&
                                 operands_next(&ahead->scout, &operand);) {
        if (is_for_main_thread(ahead)) {
            operand_free(&operand);
            continue;
        }
        struct file_guess *guess = ahead->spare ? ahead->spare : xzalloc(sizeof *guess);
        ahead->spare = guess->next;
        operand_free(&guess->operand);
        guess->operand = operand;
        if (ahead->has_stopped) { // the walk has just run short of descriptors
            discard(guess);
            return;
        }
        guess->next = NULL;
        *ahead->last_link = guess;
        ahead->last_link = &guess->next;
        ahead->count++;
        file_guess_submit(guess, ahead->threads, ahead->shared, &ahead->before);
    }
    threads_wake(ahead->threads);
    discard_spares(ahead);
}

// Waits for the guess whose turn has come. Having to wait shows that another thread would have
// work, so one is started. Sleeping and waking are costly, so the first wait lasts until some later
// files are done too.
static void wait_for_first(struct files_ahead *ahead, const struct operand *operand) {
    enum { BRIEFLY = NANOSECONDS / 1000, BETWEEN_CHECKS = NANOSECONDS / 20 };
    struct file_guess *guess = ahead->first;
    if (threads_wait(ahead->threads, &guess->task, 0))
        return;
    if (ahead->thread_count + 1 < threads_capacity(ahead->threads) || !main_thread_is_busy(ahead))
        ahead->thread_count = threads_start(ahead->threads, ahead->thread_count + 1);
    struct file_guess *later = guess;
    for (size_t i = 0; i < ahead->count / 4; i++)
        later = later->next;
    threads_wait(ahead->threads, &later->task, BRIEFLY);
    // The file may have changed since the worker read it, and on the old text the script might
    // never end.
    while (!threads_wait(ahead->threads, &guess->task, BETWEEN_CHECKS))
        if (file_guess_is_outdated(guess, operand))
            guess->cancelled = true;
}

struct file_guess *files_ahead_take(struct files_ahead *ahead, const struct operand *operand) {
    for (;; discard_first(ahead)) {
        if (ahead->count <= window(ahead) * 3 / 4)
            submit_more(ahead);
        const int order = ahead->first ? operand_compare(&ahead->first->operand, operand) : 1;
        if (order > 0)
            return NULL;
        if (order == 0) {
            wait_for_first(ahead, operand);
            return take_first(ahead);
        }
    }
}

// An edit that was used stays open, for a worker to close.
void files_ahead_return(struct files_ahead *ahead, struct file_guess *guess, bool was_used) {
    const size_t size = file_guess_size(guess);
    ahead->recent_size = MAX(size, ahead->recent_size - ahead->recent_size / 8);
    ahead->passed_over += guess->result == GUESS_PASSED_OVER;
    ahead->files_run += guess->result == GUESS_RUN;
    if (guess->has_status)
        backoff_after(&ahead->backoff, guess->result != GUESS_NONE);
    if (!was_used || ahead->has_stopped) {
        discard(guess);
        return;
    }
    file_guess_trim(guess);
    guess->next = ahead->spare;
    ahead->spare = guess;
}

void files_ahead_free(struct files_ahead *ahead) {
    file_on_shortage((struct shortage_handler){0});
    while (ahead->first)
        discard(take_first(ahead));
    discard_spares(ahead);
    operands_free(&ahead->scout);
    state_free(&ahead->before);
    free(ahead);
}
