// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The input files of a run, one after another: those that are named, and with --recursive those
// below the directories that are.
#ifndef JOB_OPERANDS_H
#define JOB_OPERANDS_H

#include "run-options.h"

// Set the first member and zero the rest.
struct operands {
    const struct run_options *options;
    struct operand_plan *plans; // one for each operand
    size_t next;
    struct walk *walk; // under way
    struct walk_record record;
    bool has_walked;
    bool has_ended;
};

// Asks git, and holds the operands against --exclude. Call this before the first file is touched.
void operands_prepare(struct operands *operands);

// False if there are no more.
bool operands_next(struct operands *operands, struct operand *operand);

// Keeps the walk from a file that the run makes, or takes by its name.
void operands_skip_name(struct operands *operands, const char *path);
void operands_skip_backup(struct operands *operands, const struct location *file);

// Whether a walk has found a name that was given to one of those two. Ask this when the file's turn
// has come, since the edit just before may have made it as a backup.
bool operand_has_skipped_name(const struct operands *operands, const struct operand *operand);

// Whether a walk has found what an earlier run with the same -i has left as a backup.
bool operand_is_backup(const struct operands *operands, const struct operand *operand);

void operand_free(struct operand *operand);

void operands_free(struct operands *operands);

#endif
