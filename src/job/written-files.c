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

// A descriptor that is closed has no status, and writing to it fails later.
static void open_output(struct written_files *files, struct writer *writer, int fd,
                        const char *name) {
    writer_open(writer, &files->writers, fd, name);
    if (fstat(fd, &writer->status) != 0)
        writer->status = (struct stat){0};
    writer->prompt = files->options->unbuffered || (S_ISCHR(writer->status.st_mode) && isatty(fd));
}

void written_files_init(struct written_files *files, const struct program *program,
                        const struct run_options *options) {
    *files = (struct written_files){
        program, options, .named = xcalloc(program->file_count + 1, sizeof *files->named)};
    writers_save_at_exit(&files->writers);
    open_output(files, &files->standard_output, STDOUT_FILENO, "stdout");
    open_output(files, &files->standard_error, STDERR_FILENO, "stderr");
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
    open_output(files, writer, fd, is_stdin ? "stdin" : file->name);
    writer->prompt |= is_stdin;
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
