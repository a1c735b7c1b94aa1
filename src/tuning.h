// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Switches that change how the work is done and never its result. Tests set them through
// FRESHET_TUNING to send small inputs down the paths that only large ones would take.
#ifndef TUNING_H
#define TUNING_H

#include <stdbool.h>

struct tuning {
    bool plain;    // no fast paths: one engine for each regex, and the line-by-line cycle
    bool eager;    // every fast path from the first byte
    bool tiny;     // blocks of a few bytes, so that every boundary is crossed
    bool hard;     // as if every search were too hard for backtracking without marks or dfa
    bool threads;  // as many threads as there are jobs, whatever the clock and the cores say
    bool parallel; // the same, on pieces of a few bytes
    bool nojit;    // as if PCRE2 had no JIT
    bool count;    // at exit, print on stderr how often each fast path was taken
};

extern struct tuning tuning;

// Turns on the switches whose names appear in `names`, which may be null, and the others off.
// With "portable" among them, the scans work as if the processor had no vector instructions.
void tuning_set(const char *names);

// A fast path changes no result, so only these counts can show a test that it ran. They are printed
// as one line, such as "paths: filter=3 chain=2".
enum fast_path {
    PATH_SKIP,          // many lines were dealt with between two cycles
    PATH_FILTER,        // a command ran over all of them at once
    PATH_TEMPLATE,      // text was added to each, as by = or G; see template.h
    PATH_GROUP,         // they were taken several at a time, as by n;d
    PATH_REMAINDER,     // the rest of a file was not read
    PATH_GATHER,        // many lines were appended in place of a loop around N
    PATH_WINDOW,        // a window of N and D was moved over many lines
    PATH_RULES,         // commands were skipped, since their literals were absent
    PATH_CHAIN,         // a chain searched a block of lines
    PATH_WIDE_CHAIN,    // it was given the classes of their characters
    PATH_LITERAL,       // the literal search was made
    PATH_BACKTRACKER,   // the backtracker made a search
    PATH_MARKS,         // it had to mark its states
    PATH_GNULIB,        // gnulib made one
    PATH_GNULIB_GROUPS, // it set the groups of the backtracker's match
    PATH_DFA,           // dfa was asked about a text
    PATH_PCRE2,         // PCRE2 made a search
    PATH_JIT,           // it compiled a pattern to machine code
    PATH_WORD_LIST,     // many alternatives were looked for at once
    PATH_RESUME,        // a search went on where the last had left off
    PATH_SCREENING,     // a file of a tree was passed over, since no command could fire in it
    PATH_THREAD,        // a thread was started
    PATH_PIECE,         // what a worker made of a part of a file was used
    PATH_WRONG_GUESS,   // a worker's part turned out to rest on a wrong guess
    PATH_COUNT,
};

void tuning_add_use(enum fast_path path);

static inline void count_use(enum fast_path path) {
    if (tuning.count)
        tuning_add_use(path);
}

#endif
