// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A program being run. The executor is given lines and somewhere to write, and holds all that
// changes on the way, so any number of them can share one program.
#ifndef EXEC_EXECUTOR_H
#define EXEC_EXECUTOR_H

#include "exec/append.h"
#include "exec/shortcuts.h"
#include "exec/trace.h"

struct executor_settings {
    struct stream_settings stream;
    bool quiet;
    bool delay_files;
    uintmax_t line_length;
    bool counts_replacements; // and notes matches, even in lines that are then dropped
};

struct executor_host {
    struct line_source source;
    struct file_host files;
    struct writer *output; // until the source names another
    struct writer *trace;  // or null
};

// Is told when the regex of an s has matched, before anything is replaced. Shortcuts do not call
// it.
struct substitution_observer {
    void (*call)(void *context, const struct step *step); // may be null
    void *context;
};

struct executor {
    const struct program *program;
    struct executor_settings settings;
    struct steps steps;
    struct space *pattern_space;
    struct space *hold_space;
    bool replaced; // what t tests
    // GNU oddity: the result of e ends as the text did that s or e last replaced.
    bool replaced_text_was_terminated;
    int quit_status;
    struct input input;
    struct output output;
    struct append_queue appends;
    struct shortcuts shortcuts;
    struct tracer tracer;
    struct substitution_observer observer;
    // If not null, the cycle notes here what each line has become, as a `struct origin` of
    // diff/parts.h.
    // Shortcuts do not.
    struct buffer *origins;
    struct regexes regexes;
    struct files files;
    struct reader_hooks hooks; // for the readers that the source gives it
    struct space spaces[2];
    struct buffer scratch;
    struct case_tables cases;
    struct style style;
};

void executor_init(struct executor *executor, const struct program *program,
                   struct executor_settings settings, struct executor_host host);

// Forgets the line number, the hold space, the ranges and how far R has read.
void executor_start_afresh(struct executor *executor);

// The next lines come from `stream`, and their output goes to `writer`.
void executor_begin_document(struct executor *executor, struct stream *stream,
                             struct writer *writer);

void executor_free(struct executor *executor);

#endif
