// The input files as one stream of lines.
#include <config.h>

#include "exec/machine.h"

#include "exec/ends.h"

static void before_move(void *context) {
    struct machine *machine = context;
    writers_settle();
    space_leave_reader(machine->pattern);
    space_leave_reader(machine->hold);
}

static void before_side_move(void *context) {
    (void)context; // lines from other files are used at once
}

// Whoever is at the other end of a pipe may be waiting for our output before writing more.
static void before_wait(void *context) {
    (void)context;
    writers_flush();
}

// Until the first file is opened, an empty one stands in.
static void stand_in(struct input *input) {
    input->reader = &input->current->own.reader;
    input->reader->at_end = true;
    input->reader->decoder = NULL;
    input->reader->unread = slice_range(buffer_slice(&input->reader->block), 0, 0);
}

void input_init(struct machine *machine) {
    struct input *input = &machine->input;
    machine->input_hooks = (struct reader_hooks){before_move, before_wait, machine};
    machine->side_hooks = (struct reader_hooks){before_side_move, before_wait, machine};
    const struct run_options *options = machine->options;
    machine->standard_input.settings =
        (struct stream_settings){machine->delimiter, options->unbuffered, options->text};
    machine->standard_input.hooks = &machine->input_hooks;
    machine->library =
        (struct library){options, &machine->standard_input, {.by_inode = options->edit.copy}};
    if (options->diff)
        previews_plan(&machine->library.previews, options->files, options->file_count);
    input->current = &input->documents[0];
    input->ahead = &input->documents[1];
    input->place.name = "-";
    stand_in(input);
    diag_follow_input(&input->place);
}

static struct outcome *outcome_of(struct machine *machine, const struct document *document) {
    return &machine->input.outcomes[document - machine->input.documents];
}

static void note_unchanged(struct machine *machine, const char *name) {
    if (!machine->options->must_change)
        return;
    diag_warn(_("%s: unchanged"), strcmp(name, "-") == 0 ? _("standard input") : name);
    if (machine->input_status == STATUS_OK)
        machine->input_status = STATUS_UNCHANGED;
}

static void begin_document(struct machine *machine, struct document *document) {
    struct outcome *outcome = outcome_of(machine, document);
    struct output *output = &machine->output;
    output->owes_delimiter &= !edits_files(machine->options);
    outcome_begin(outcome, &machine->stdout_writer, output_debt(output));
    output->writer = outcome->writer;
    machine->saved.chosen = false;
    machine->style.decoder = &document->stream->decoder;
    machine->style.crlf = false;
    machine->matched = false;
}

static void end_document(struct machine *machine, struct document *document) {
    const struct run_options *options = machine->options;
    if (!options->text && !machine->matched && machine->program->regex_count > 0 &&
        reader_saw_utf16_mark(&document->stream->reader))
        diag_warn(_("%s looks like UTF-16, and nothing matched in it; try --text"), document->name);
    // A document without lines still has its mark.
    const struct decoder *decoder = &document->stream->decoder;
    if (options->text && !machine->output.owes_delimiter &&
        (edits_files(options) ||
         (!machine->quiet && decoder->offset == text_mark(decoder->form).len)))
        output_start_document(&machine->output);
    machine->output.writer = &machine->stdout_writer;
    if (outcome_end(outcome_of(machine, document)))
        note_unchanged(machine, document->name);
}

static bool files_are_left(const struct machine *machine) {
    const size_t count = machine->options->file_count;
    return machine->input.next_file < (count > 0 ? count : 1);
}

// Opens the next file that can be read as `ahead`.
static bool open_ahead(struct machine *machine) {
    struct input *input = &machine->input;
    const struct run_options *options = machine->options;
    while (files_are_left(machine)) {
        input->place.name = options->file_count > 0 ? options->files[input->next_file] : "-";
        input->next_file++;
        files_flush(machine);
        if (document_open(input->ahead, &machine->library, input->place.name)) {
            input->place.name = input->ahead->name;
            outcome_prepare(outcome_of(machine, input->ahead), &machine->library, input->ahead);
            return true;
        }
        machine->input_status = STATUS_UNREADABLE;
    }
    return false;
}

static void close_current(struct machine *machine) {
    struct input *input = &machine->input;
    if (!input->current->stream)
        return;
    end_document(machine, input->current);
    document_close(input->current);
    stand_in(input);
}

static bool move_to_next_file(struct machine *machine) {
    struct input *input = &machine->input;
    close_current(machine);
    if (machine->options->separate && files_are_left(machine)) {
        input->place.line = 0;
        space_clear(machine->hold);
        reset_ranges(machine);
        files_rewind(machine);
    }
    if (!input->ahead->stream && !open_ahead(machine))
        return false;
    struct document *spare = input->current;
    input->current = input->ahead;
    input->ahead = spare;
    input->reader = &input->current->stream->reader;
    input->files_begun++;
    begin_document(machine, input->current);
    return true;
}

static void take_document_line(struct machine *machine, struct slice line, bool append) {
    space_take_document_line(machine->pattern, line, machine->delimiter, append);
    // With -z the last entry is not for a newline.
    const struct slice ends = buffer_slice(machine->pattern->ends);
    const int end = slice_at(ends, ends.len - (machine->delimiter == '\n' ? 1 : 2));
    if (end == END_LF || end == END_CRLF)
        machine->style.crlf = end == END_CRLF;
}

bool input_read_slowly(struct machine *machine, bool append) {
    struct space *pattern = machine->pattern;
    if (!append)
        space_clear(pattern); // so that it is not saved when the block moves
    struct slice line;
    while (!reader_take_line(machine->input.reader, &line))
        if (!move_to_next_file(machine))
            return false;

    pattern->terminated = line.data[line.len - 1] == machine->delimiter;
    const struct slice text = slice_range(line, 0, line.len - pattern->terminated);
    if (pattern->ends)
        take_document_line(machine, line, append);
    else if (append)
        space_append(pattern, machine->delimiter, text, true);
    else
        space_view(pattern, text);
    machine->input.place.line++;
    return true;
}

bool input_is_last_slowly(struct machine *machine) {
    if (reader_has_more(machine->input.reader))
        return false;
    if (machine->options->separate)
        return true;
    while (machine->input.ahead->stream || open_ahead(machine)) {
        struct document *ahead = machine->input.ahead;
        // When GNU sed looks ahead, it takes a directory for an empty file.
        struct reader *reader = &ahead->stream->reader;
        if (!reader->directory && reader_has_more(reader))
            return false;
        note_unchanged(machine, ahead->name);
        outcome_drop(outcome_of(machine, ahead));
        document_close(ahead);
    }
    return true;
}

void input_release_memory(struct machine *machine) {
    struct reader *reader = machine->input.reader;
    if (!reader->at_end || reader->unread.len > 0)
        return;
    before_move(machine);
    reader_free(reader);
    reader->unread = buffer_slice(&reader->block);
}

void input_finish(struct machine *machine) {
    struct input *input = &machine->input;
    const struct run_options *options = machine->options;
    close_current(machine);
    if (input->ahead->stream) {
        outcome_drop(outcome_of(machine, input->ahead));
        document_close(input->ahead);
    }
    // After q, the files that were not reached stay as they are.
    while (edits_files(options) && input->next_file < options->file_count)
        note_unchanged(machine, options->files[input->next_file++]);
    standard_input_give_back(&machine->standard_input);

    writers_settle();
    for (size_t i = 0; i < 2; i++)
        document_free(&input->documents[i]);
    diag_follow_input(NULL);
}
