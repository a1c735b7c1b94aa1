// The life of one input file, and of the output that belongs to it: the edited file, its diff,
// or its share of standard output.
#include <config.h>

#include "exec/machine.h"

#include <unistd.h>

#include "diff/unified.h"
#include "io/file.h"

static bool is_compared(const struct run_options *options) {
    return !options->diff &&
           (options->must_change || (options->keep_unchanged && options->in_place));
}

static int open_named(const struct run_options *options, struct document *document) {
    // Opening a FIFO would wait for a writer, only for the edit to be refused.
    const int flags = O_RDONLY | (edits_files(options) ? O_NONBLOCK : 0);
    struct location *location = &document->location;
    if (!options->follow_symlinks && !options->in_place)
        return file_open(AT_FDCWD, document->name, flags, 0);
    if (!options->follow_symlinks) {
        if (!location_find(location, NULL, document->name))
            return -1;
        const bool names_directory = *location->base == '\0' && *location->path != '\0';
        return file_open(location->directory, names_directory ? "." : location->base, flags, 0);
    }
    location_follow(location, document->name);
    document->name = location->path;
    return file_open(location->directory, *location->base ? location->base : ".",
                     flags | O_NOFOLLOW, 0);
}

bool document_open(struct machine *machine, struct document *document, const char *name) {
    const struct run_options *options = machine->options;
    location_free(&document->location);
    document->name = name;
    files_flush(machine);
    if (strcmp(name, "-") == 0 && !edits_files(options)) {
        document->stream = stdin_stream(machine);
        document->stream->reader.at_end = false; // a terminal can give more
    } else {
        const int fd = open_named(options, document);
        if (fd < 0) {
            diag_warn(_("can't read %s: %s"), name, diag_reason());
            machine->input_status = STATUS_UNREADABLE;
            return false;
        }
        document->stream = &document->own;
        stream_open(machine, document->stream, &machine->input_hooks, fd, document->name);
    }

    struct reader *reader = &document->stream->reader;
    if (edits_files(options))
        edit_check(reader->fd, document->name);
    if (is_compared(options)) {
        document->comparison = comparison_begin(reader->fd, reader->regular, document->name);
        reader->comparison = &document->comparison;
    }
    return true;
}

void document_begin(struct machine *machine, struct document *document) {
    const struct run_options *options = machine->options;
    struct output *output = &machine->output;
    if (edits_files(options)) {
        if (!options->diff)
            edit_begin(&document->edit, &options->edit, &document->location,
                       document->stream->reader.fd);
        writer_open(&document->writer, options->diff ? WRITER_IN_MEMORY : document->edit.result.fd,
                    document->name);
        output->writer = &document->writer;
        output->owes_delimiter = false;
    }
    if (is_compared(options)) {
        writer_flush(output->writer);
        document->comparison.ignored = output_debt(output);
        output->writer->comparison = &document->comparison;
    }
    output->has_form = false;
    machine->style.form = &document->stream->decoder.form;
    machine->style.crlf = false;
    machine->matched = false;
}

void note_unchanged(struct machine *machine, const char *name) {
    if (!machine->options->must_change)
        return;
    diag_warn(_("%s: unchanged"), strcmp(name, "-") == 0 ? _("standard input") : name);
    if (machine->input_status == STATUS_OK)
        machine->input_status = STATUS_UNCHANGED;
}

// Returns whether there was no difference.
static bool show_diff(struct machine *machine, struct document *document) {
    const int fd = document->stream->reader.fd;
    struct buffer old = {0};
    if (lseek(fd, 0, SEEK_SET) != 0 || !file_read_rest(fd, &old))
        diag_fatal(_("read error on %s: %s"), document->name, diag_reason());
    const struct slice new = buffer_slice(&document->writer.pending);
    const bool same = slice_equal(buffer_slice(&old), new);
    if (!same)
        diff_write(&machine->stdout_writer, document->name, buffer_slice(&old), new,
                   machine->options->colour);
    writer_end_record(&machine->stdout_writer);
    buffer_free(&old);
    return same;
}

static bool came_out_the_same(struct machine *machine, struct document *document) {
    struct writer *writer = machine->output.writer;
    if (!machine->options->diff && !writer->comparison)
        return false;
    writer_flush(writer);
    if (machine->options->diff)
        return show_diff(machine, document);
    writer->comparison = NULL;
    if (!document->comparison.differs)
        reader_has_more(&document->stream->reader); // after q, a pipe may hold more
    return comparison_end(&document->comparison);
}

void document_end(struct machine *machine, struct document *document) {
    const struct run_options *options = machine->options;
    const struct reader *reader = &document->stream->reader;
    if (!options->text && !machine->matched && machine->program->regex_count > 0 &&
        reader_saw_utf16_mark(reader))
        diag_warn(_("%s looks like UTF-16, and nothing matched in it; try --text"), document->name);
    // A document without lines still has its mark.
    const struct decoder *decoder = &document->stream->decoder;
    if (options->text && !machine->output.owes_delimiter &&
        (edits_files(options) ||
         (!machine->quiet && decoder->offset == text_mark(decoder->form).len)))
        output_start_document(&machine->output);

    const bool same = came_out_the_same(machine, document);
    if (edits_files(options)) {
        writer_finish(&document->writer);
        machine->output.writer = &machine->stdout_writer;
    }
    if (options->in_place && !options->diff)
        edit_end(&document->edit, !(same && options->keep_unchanged));
    if (same)
        note_unchanged(machine, document->name);
}

void document_close(struct machine *machine, struct document *document) {
    struct reader *reader = &document->stream->reader;
    reader->comparison = NULL;
    buffer_free(&document->comparison.lead);
    if (document->stream != &machine->stdin_stream && !file_close(reader->fd))
        diag_fatal(_("couldn't close %s: %s"), document->name, diag_reason());
    document->stream = NULL;
}
