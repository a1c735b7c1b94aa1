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

// Under 2>&1, the place of a message among the output would depend on how much is buffered, and so
// on the threads. So the output is flushed first.
// GNU oddity: a message comes before output so short that stdio would still hold it all.
static void flush_before_message(void *context) {
    struct writer *output = context;
    if (writer_position(output) > STDIO_BUFFER)
        writer_flush(output);
}

void written_files_init(struct written_files *files, const struct program *program,
                        const struct run_options *options) {
    *files = (struct written_files){
        program, options, .named = xcalloc(program->file_count + 1, sizeof *files->named)};
    writers_save_at_exit(&files->writers);
    open_output(files, &files->standard_output, STDOUT_FILENO, "stdout");
    open_output(files, &files->standard_error, STDERR_FILENO, "stderr");
    files->standard_error.prompt = true;
    if (file_is_same(&files->standard_output.status, &files->standard_error.status))
        diag_before_message((struct diag_hook){flush_before_message, &files->standard_output});
}

// One terminal goes by several names, such as /dev/tty. In /dev/null no order shows.
static bool lead_to_one_place(const struct writer *a, const struct writer *b) {
    if (S_ISCHR(a->status.st_mode) && S_ISCHR(b->status.st_mode))
        return isatty(a->fd) && isatty(b->fd);
    return a->status.st_mode != 0 && file_is_same(&a->status, &b->status);
}

// GNU sed writes each line of w at once, and buffers standard output. Where that shows, so do we.
static void keep_in_order(struct written_files *files, struct writer *writer) {
    for (struct writer *other = files->writers.newest; other; other = other->older) {
        if (other == writer || !lead_to_one_place(writer, other))
            continue;
        writer->prompt = true;
        other->prompt |= other != &files->standard_output;
        files->share_a_place |= other != &files->standard_error || files->writes_standard_error;
    }
}

struct writer *written_files_get(struct written_files *files, const struct script_file *file) {
    if (file->kind == FILE_STDOUT && !files->options->diff)
        return &files->standard_output;
    struct writer *writer = &files->named[file->index];
    if (file->kind == FILE_STDOUT || file->kind == FILE_STDERR) {
        writer = &files->standard_error; // which also keeps a diff clean
        files->writes_standard_error = true;
    } else if (!writer->owner) {
        const bool is_stdin = file->kind == FILE_STDIN;
        open_output(files, writer, is_stdin ? STDIN_FILENO : create(file->name),
                    is_stdin ? "stdin" : file->name);
        writer->prompt |= is_stdin;
    }
    keep_in_order(files, writer);
    return writer;
}

bool written_files_note_input(const struct written_files *files, const struct stat *input) {
    bool is_written = false;
    for (struct writer *writer = files->writers.newest; writer; writer = writer->older) {
        if (S_ISREG(input->st_mode) && file_is_same(&writer->status, input)) {
            writer->prompt |= writer != &files->standard_output;
            is_written = true;
        }
    }
    return is_written;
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
    diag_before_message((struct diag_hook){0});
    writer_finish(&files->standard_error);
    writer_close(&files->standard_output);
    writers_save_at_exit(NULL);
    free(files->named);
}
