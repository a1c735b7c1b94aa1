// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/written-files.h"

#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "xalloc.h"

static int create(const char *name) {
    int fd = file_open(AT_FDCWD, name, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (fd < 0)
        diag_fatal(_("couldn't open file %s: %s"), name, diag_reason());
    return fd;
}

void create_script_files(const struct program *program) {
    for (const struct script_file *file = program->files; file; file = file->next)
        if (file->written && file->kind == FILE_NAMED && !file_close(create(file->name)))
            diag_fatal(_("couldn't close %s: %s"), file->name, diag_reason());
}

void written_files_init(struct written_files *files, const struct program *program,
                        const struct run_options *options) {
    *files = (struct written_files){
        program, options, .named = xcalloc(program->file_count + 1, sizeof *files->named)};
    writers_save_at_exit(&files->writers);
    writer_open(&files->standard_output, &files->writers, STDOUT_FILENO, "stdout");
    writer_open(&files->standard_error, &files->writers, STDERR_FILENO, "stderr");
    files->standard_output.prompt = options->unbuffered || isatty(STDOUT_FILENO);
    files->standard_error.prompt = true;
}

struct writer *written_files_get(struct written_files *files, const struct script_file *file) {
    if (file->kind == FILE_STDOUT && !files->options->diff)
        return &files->standard_output;
    if (file->kind == FILE_STDOUT || file->kind == FILE_STDERR)
        return &files->standard_error; // which also keeps a diff clean
    struct writer *writer = &files->named[file->index];
    if (writer->owner)
        return writer;
    const bool is_stdin = file->kind == FILE_STDIN;
    const int fd = is_stdin ? STDIN_FILENO : create(file->name);
    writer_open(writer, &files->writers, fd, is_stdin ? "stdin" : file->name);
    writer->prompt = is_stdin || files->options->unbuffered || isatty(fd);
    return writer;
}

void written_files_flush(const struct written_files *files) {
    for (size_t i = 0; i < files->program->file_count; i++)
        if (files->named[i].owner)
            writer_flush(&files->named[i]);
}

void written_files_close(struct written_files *files) {
    for (size_t i = files->program->file_count; i-- > 0;)
        if (files->named[i].owner)
            writer_close(&files->named[i]);
    writer_finish(&files->standard_error);
    writer_close(&files->standard_output);
    writers_save_at_exit(NULL);
    free(files->named);
}
