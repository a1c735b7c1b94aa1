#include <config.h>

#include "job/inputs.h"

void inputs_init(struct inputs *inputs, struct engine *engine, struct written_files *written,
                 struct stream_settings settings) {
    const struct run_options *options = written->options;
    *inputs = (struct inputs){
        engine,
        written,
        .shared = {options, &inputs->standard_input, {.by_inode = options->edit.copy}},
        .standard_input = {settings, .hooks = &engine->hooks},
        .current = &inputs->files[0],
        .ahead = &inputs->files[1],
    };
    if (options->diff)
        previews_plan(&inputs->shared.previews, options->files, options->file_count);
}

static void note_unchanged(struct inputs *inputs, const char *name) {
    if (!inputs->shared.options->must_change)
        return;
    diag_warn(_("%s: unchanged"), strcmp(name, "-") == 0 ? _("standard input") : name);
    if (inputs->status == STATUS_OK)
        inputs->status = STATUS_UNCHANGED;
}

static bool operands_are_left(const struct inputs *inputs) {
    const size_t count = inputs->shared.options->file_count;
    return inputs->next_operand < (count > 0 ? count : 1);
}

// Opens the next file that can be read as `ahead`.
static bool open_ahead(struct inputs *inputs) {
    const struct run_options *options = inputs->shared.options;
    struct document *document = &inputs->ahead->document;
    // GNU oddity: F names the file that was last opened, even if only to look ahead.
    const char **name = &inputs->engine->input.place.name;
    while (operands_are_left(inputs)) {
        *name = options->file_count > 0 ? options->files[inputs->next_operand] : "-";
        inputs->next_operand++;
        written_files_flush(inputs->written);
        if (document_open(document, &inputs->shared, *name)) {
            *name = document->name;
            outcome_prepare(&inputs->ahead->outcome, &inputs->shared, document);
            return true;
        }
        inputs->status = STATUS_UNREADABLE;
    }
    return false;
}

static void drop_ahead(struct inputs *inputs) {
    outcome_drop(&inputs->ahead->outcome);
    document_close(&inputs->ahead->document);
}

static void begin_current(struct inputs *inputs) {
    struct engine *engine = inputs->engine;
    struct input_file *file = inputs->current;
    engine->output.owes_delimiter &= !edits_files(inputs->shared.options);
    outcome_begin(&file->outcome, &inputs->written->standard_output, output_debt(&engine->output));
    engine_begin_document(engine, file->document.stream, file->outcome.writer);
    engine->input.is_stdin = file->document.is_stdin;
}

static void end_current(struct inputs *inputs) {
    const struct run_options *options = inputs->shared.options;
    struct engine *engine = inputs->engine;
    struct document *document = &inputs->current->document;
    if (!document->stream)
        return;
    if (!options->text && !engine->regexes.matched && engine->program->regex_count > 0 &&
        reader_saw_utf16_mark(&document->stream->reader))
        diag_warn(_("%s looks like UTF-16, and nothing matched in it; try --text"), document->name);
    // A document without lines still has its mark.
    const struct decoder *decoder = &document->stream->decoder;
    if (options->text && !engine->output.owes_delimiter &&
        (edits_files(options) ||
         (!engine->settings.quiet && decoder->offset == text_mark(decoder->form).len)))
        output_start_document(&engine->output);

    engine->output.writer = &inputs->written->standard_output;
    input_set_reader(&engine->input, NULL);
    if (outcome_end(&inputs->current->outcome))
        note_unchanged(inputs, document->name);
    document_close(document);
}

bool inputs_advance(struct inputs *inputs) {
    end_current(inputs);
    if (inputs->shared.options->separate && operands_are_left(inputs))
        engine_start_afresh(inputs->engine);
    if (!inputs->ahead->document.stream && !open_ahead(inputs))
        return false;
    struct input_file *spare = inputs->current;
    inputs->current = inputs->ahead;
    inputs->ahead = spare;
    begin_current(inputs);
    return true;
}

bool inputs_have_more(struct inputs *inputs) {
    struct document *ahead = &inputs->ahead->document;
    while (!inputs->shared.options->separate && (ahead->stream || open_ahead(inputs))) {
        // GNU oddity: in looking ahead, a directory is taken for an empty file.
        struct reader *reader = &ahead->stream->reader;
        if (!reader->directory && reader_has_more(reader))
            return true;
        note_unchanged(inputs, ahead->name);
        drop_ahead(inputs);
    }
    return false;
}

void inputs_finish(struct inputs *inputs) {
    const struct run_options *options = inputs->shared.options;
    end_current(inputs);
    if (inputs->ahead->document.stream)
        drop_ahead(inputs);
    // After q, the files that were not reached stay as they are.
    while (edits_files(options) && inputs->next_operand < options->file_count)
        note_unchanged(inputs, options->files[inputs->next_operand++]);
    standard_input_give_back(&inputs->standard_input);
}

void inputs_free(struct inputs *inputs) {
    document_free(&inputs->files[0].document);
    document_free(&inputs->files[1].document);
    stream_free(&inputs->standard_input.stream);
    previews_free(&inputs->shared.previews);
}
