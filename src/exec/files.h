// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The files that a script names, in r, R, w and W.
#ifndef EXEC_FILES_H
#define EXEC_FILES_H

#include "exec/output.h"
#include "io/stream.h"
#include "script/program.h"

// What whoever runs the executor provides.
struct file_host {
    struct writer *(*writer_for)(void *context, const struct script_file *file);
    // Called before any file is read, as that may be one of those under another name.
    void (*flush)(void *context);
    void *context;
    struct writers *writers; // all that are open
    struct standard_input *standard_input;
};

struct files {
    const struct program *program;
    struct file_host host;
    struct stream_settings settings;
    struct style *style;
    struct open_file *opened; // for each of the program's
    struct stream passing;    // for a file that is copied whole
    struct reader_hooks hooks;
};

// With `delay`, a file is asked for only when it is first written.
void files_open(struct files *files, bool delay);
void files_close(struct files *files);

// Makes R start again.
void files_rewind(struct files *files);

struct output *files_output(struct files *files, const struct script_file *file);

// Null if the file with that index has not been opened for writing.
struct output *files_output_if_open(const struct files *files, size_t index);

// The next line for R, with its delimiter.
bool files_take_line(struct files *files, const struct script_file *file, struct slice *line);

// These write all that can be read.
void files_copy_descriptor(struct files *files, int fd, const char *name, struct output *output);
void files_copy(struct files *files, const char *name, struct output *output);

#endif
