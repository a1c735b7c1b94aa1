// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Tells whether an output repeats its input byte for byte, without keeping either.
#ifndef DIFF_COMPARE_H
#define DIFF_COMPARE_H

#include <sys/types.h>

#include "buffer.h"

struct comparison {
    const char *name;
    int fd; // a regular file, which is read again; -1 if the input is passed in as it arrives
    off_t offset;
    size_t ignored;     // output bytes still to come that belong to the input before
    struct buffer lead; // what one side has had and the other not yet
    size_t lead_start;
    bool output_leads;
    bool differs;
};

// `fd` is at the start of the input.
struct comparison comparison_begin(int fd, bool regular, const char *name);

void comparison_note_input(struct comparison *comparison, struct slice bytes);
void comparison_note_output(struct comparison *comparison, struct slice bytes);

// Whether they were the same. Frees the comparison's memory.
bool comparison_end(struct comparison *comparison);

#endif
