// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/files.h"

#include <stdlib.h>
#include <unistd.h>

#include "io/file.h"
#include "xalloc.h"

struct open_file {
    struct output output;  // of w and W
    struct stream *stream; // of R; null if it cannot be read
};

static void before_move(void *context) {
    (void)context; // lines from these files are used at once
}

static void before_wait(void *context) {
    writers_flush(((struct files *)context)->host.writers);
}

static void open_for_reading(struct files *files, const struct script_file *file) {
    struct open_file *opened = &files->opened[file->index];
    if (file->kind == FILE_STDIN) {
        opened->stream = standard_input_stream(files->host.standard_input);
        return;
    }
    const int fd = file->kind == FILE_NAMED ? file_open(AT_FDCWD, file->name, O_RDONLY, 0) : -1;
    if (fd >= 0) {
        opened->stream = xzalloc(sizeof *opened->stream);
        stream_open(opened->stream, files->settings, &files->hooks, fd, file->name, NULL);
    }
}

void files_open(struct files *files, bool delay) {
    files->hooks = (struct reader_hooks){before_move, before_wait, files};
    files->opened = xcalloc(files->program->file_count + 1, sizeof *files->opened);
    for (const struct script_file *file = files->program->files; file; file = file->next) {
        if (!file->written)
            open_for_reading(files, file);
        else if (!delay)
            files_output(files, file);
    }
}

struct output *files_output(struct files *files, const struct script_file *file) {
    struct output *output = &files->opened[file->index].output;
    if (!output->writer)
        *output = (struct output){files->host.writer_for(files->host.context, file),
                                  files->settings.delimiter, .style = files->style};
    return output;
}

struct output *files_output_if_open(const struct files *files, size_t index) {
    return files->opened[index].output.writer ? &files->opened[index].output : NULL;
}

// Null for standard input, which is not ours.
static struct stream *own_stream(const struct files *files, size_t index) {
    struct stream *stream = files->opened[index].stream;
    return stream && stream->reader.hooks == &files->hooks ? stream : NULL;
}

void files_rewind(struct files *files) {
    for (size_t i = 0; i < files->program->file_count; i++) {
        struct stream *stream = own_stream(files, i);
        if (stream && lseek(stream->reader.fd, 0, SEEK_SET) == 0)
            stream_open(stream, files->settings, &files->hooks, stream->reader.fd,
                        stream->reader.name, NULL);
    }
}

void files_close(struct files *files) {
    for (size_t i = 0; i < files->program->file_count; i++) {
        struct stream *stream = own_stream(files, i);
        if (stream) {
            close(stream->reader.fd);
            stream_free(stream);
            free(stream);
        }
    }
    free(files->opened);
    stream_free(&files->passing);
}

bool files_take_line(struct files *files, const struct script_file *file, struct slice *line) {
    struct stream *stream = files->opened[file->index].stream;
    if (!stream)
        return false;
    if (stream->reader.unread.len == 0 && !stream->reader.at_end)
        files->host.flush(files->host.context);
    return reader_take_line(&stream->reader, line);
}

void files_copy_descriptor(struct files *files, int fd, const char *name, struct output *output) {
    struct reader *reader = &files->passing.reader;
    stream_open(&files->passing, files->settings, &files->hooks, fd, name, NULL);
    reader->reads_no_further = false;
    if (files->settings.text)
        for (struct slice line; reader_take_line(reader, &line);)
            output_raw(output, line);
    while (reader_fill(reader, false)) {
        output_raw(output, reader->unread);
        reader->unread = slice_from(reader->unread, reader->unread.len);
    }
    writer_end_record(output->writer);
}

void files_copy(struct files *files, const char *name, struct output *output) {
    files->host.flush(files->host.context);
    const int fd = file_open(AT_FDCWD, name, O_RDONLY, 0);
    if (fd < 0)
        return; // POSIX treats such a file as empty
    files_copy_descriptor(files, fd, name, output);
    close(fd);
}
