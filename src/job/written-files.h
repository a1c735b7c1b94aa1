// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Where the files of w and W lead.
#ifndef JOB_WRITTEN_FILES_H
#define JOB_WRITTEN_FILES_H

#include "io/writer.h"
#include "run-options.h"
#include "script/program.h"

struct written_files {
    const struct program *program;
    const struct run_options *options;
    struct writers writers; // these and all others of the main thread
    struct writer standard_output;
    struct writer standard_error;
    struct writer *named; // for each of the program's files; without an owner until it is opened
    bool writes_standard_error; // the script does
    bool share_a_place;         // two outputs do, as on a terminal, so the order between them shows
};

void written_files_init(struct written_files *files, const struct program *program,
                        const struct run_options *options);

// Creates or empties the file the first time.
struct writer *written_files_get(struct written_files *files, const struct script_file *file);

// Returns whether an input is one of the outputs. If it is a file of w, each line is from now on
// written at once, so that it can be read.
bool written_files_note_input(const struct written_files *files, const struct stat *input);

// Flushes the files of w, but not standard output.
void written_files_flush(const struct written_files *files);

// Also closes standard output.
void written_files_close(struct written_files *files);

// Creates or empties the files that the program writes, as running it would.
void create_script_files(const struct program *program);

#endif
