// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One file on many cores: when to hand it to the workers, and taking it back from them. A piece
// that a worker gave up on, or began with the wrong ranges active, goes to the main executor; so
// does the end of the file, and a line that has to be waited for.
#ifndef PARALLEL_SPLITTER_H
#define PARALLEL_SPLITTER_H

#include "parallel/worker.h"
#include "script/independence.h"

struct splitter;

// `jobs` is the most threads, or 0 for as many as there are cores.
struct splitter *splitter_new(struct executor *executor, struct worker_settings settings,
                              struct independence facts, size_t jobs);

// Call this before the executor gets a reader. It makes the reader pause between its blocks, which
// gives splitter_advance the chance to bring the workers in.
void splitter_watch(struct splitter *splitter, struct reader *reader);

// Call this when the executor has run out of lines. It lets the workers do as much of the file as
// is worthwhile, and gives the executor a reader for what it has to do itself. False at the end of
// the file.
bool splitter_advance(struct splitter *splitter);

// Whether the executor is on a piece, after which the file goes on.
bool splitter_has_pending(const struct splitter *splitter);

// After the last cycle, and before the file's reader is asked where it stands.
void splitter_stop(struct splitter *splitter);

// Ends the threads too. False, with nothing freed, if one is still busy with lines that are no
// longer needed.
bool splitter_free(struct splitter *splitter);

#endif
