// The files that a script names.
#include <config.h>

#include "exec/machine.h"

#include <stdlib.h>
#include <unistd.h>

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

static void open_for_writing(struct machine *machine, const struct script_file *file) {
    struct open_file *open = &machine->files[file->index];
    open->output = (struct output){&open->writer, machine->delimiter,
                                   .style = machine->output.style, .saved = &open->saved};
    if (file->kind == FILE_NAMED) {
        const int fd = create(file->name);
        writer_open(&open->writer, fd, file->name);
        open->writer.prompt = machine->options->unbuffered || isatty(fd);
    } else if (file->kind == FILE_STDIN) {
        writer_open(&open->writer, STDIN_FILENO, "stdin");
        open->writer.prompt = true;
    } else if (file->kind == FILE_STDOUT && !machine->options->diff) {
        open->output.writer = &machine->stdout_writer;
        if (!machine->options->in_place)
            open->output.saved = &machine->saved; // one stream has one mark
    } else {
        open->output.writer = &machine->stderr_writer; // also keeps a diff clean
    }
}

static void open_for_reading(struct machine *machine, const struct script_file *file) {
    struct open_file *open = &machine->files[file->index];
    if (file->kind == FILE_STDIN) {
        open->stream = standard_input_stream(&machine->standard_input);
        return;
    }
    const int fd = file->kind == FILE_NAMED ? file_open(AT_FDCWD, file->name, O_RDONLY, 0) : -1;
    if (fd >= 0) {
        open->stream = xzalloc(sizeof *open->stream);
        stream_open(open->stream, machine->standard_input.settings, &machine->side_hooks, fd,
                    file->name);
    }
}

void files_open(struct machine *machine) {
    machine->files = xcalloc(machine->program->file_count + 1, sizeof *machine->files);
    for (const struct script_file *file = machine->program->files; file; file = file->next) {
        if (!file->written)
            open_for_reading(machine, file);
        else if (!machine->options->delay_files)
            open_for_writing(machine, file);
    }
}

struct output *file_output(struct machine *machine, const struct script_file *file) {
    struct output *output = &machine->files[file->index].output;
    if (!output->writer)
        open_for_writing(machine, file);
    return output;
}

static bool has_own_writer(const struct open_file *open) {
    return open->output.writer == &open->writer;
}

static bool has_own_stream(const struct machine *machine, const struct open_file *open) {
    return open->stream && open->stream != &machine->standard_input.stream;
}

// Done before any file is read, as it may be one of these under another name.
void files_flush(struct machine *machine) {
    for (size_t i = 0; i < machine->program->file_count; i++)
        if (has_own_writer(&machine->files[i]))
            writer_flush(&machine->files[i].writer);
}

void files_rewind(struct machine *machine) {
    for (size_t i = 0; i < machine->program->file_count; i++) {
        struct stream *stream = machine->files[i].stream;
        if (has_own_stream(machine, &machine->files[i]) &&
            lseek(stream->reader.fd, 0, SEEK_SET) == 0)
            stream_open(stream, machine->standard_input.settings, &machine->side_hooks,
                        stream->reader.fd, stream->reader.name);
    }
}

void files_close(struct machine *machine) {
    for (size_t i = machine->program->file_count; i-- > 0;) {
        struct open_file *open = &machine->files[i];
        if (has_own_writer(open))
            writer_close(&open->writer);
        if (has_own_stream(machine, open)) {
            close(open->stream->reader.fd);
            stream_free(open->stream);
            free(open->stream);
        }
    }
    free(machine->files);
}

bool file_take_line(struct machine *machine, const struct script_file *file, struct slice *line) {
    struct stream *stream = machine->files[file->index].stream;
    if (!stream)
        return false;
    if (stream->reader.unread.len == 0 && !stream->reader.at_end)
        files_flush(machine);
    return reader_take_line(&stream->reader, line);
}

void copy_to_output(struct machine *machine, int fd, const char *name) {
    struct reader *reader = &machine->side_stream.reader;
    stream_open(&machine->side_stream, machine->standard_input.settings, &machine->side_hooks, fd,
                name);
    reader->frugal = false;
    if (machine->options->text)
        for (struct slice line; reader_take_line(reader, &line);)
            output_raw(&machine->output, line);
    while (reader_fill(reader, false)) {
        output_raw(&machine->output, reader->unread);
        reader->unread = slice_from(reader->unread, reader->unread.len);
    }
    writer_end_record(machine->output.writer);
}

void copy_file_to_output(struct machine *machine, const char *name) {
    files_flush(machine);
    const int fd = file_open(AT_FDCWD, name, O_RDONLY, 0);
    if (fd < 0)
        return; // POSIX treats such a file as empty
    copy_to_output(machine, fd, name);
    close(fd);
}
