// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/inputs.h"

#include <unistd.h>

#include "io/file.h"
#include "report/omissions.h"

// An edit to a file of r or R would change what the later files get, unlike in a preview.
static void find_own_files(struct inputs *inputs) {
    const struct run_options *options = inputs->shared.options;
    const struct program *program = inputs->written->program;
    struct entry_set *own = &inputs->shared.own_files;
    struct stat status;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        if (one_of(command->letter, "rR") &&
            stat(command->letter == 'r' ? command->text.data : command->file->name, &status) == 0)
            entry_set_add_file(own, &status);
    }
    const bool may_tell =
        own->keys.table && !options->force_exclude && (options->recursive || options->shows_notes);
    for (size_t i = 0; may_tell && i + 1 < options->file_count; i++)
        if (stat(options->files[i], &status) == 0 && entry_set_has_file(own, &status))
            diag_warn(_("%s %s is edited, and the script reads it; so the later files get its new "
                        "text, unlike in a preview"),
                      options->recursive ? _("warning:") : _("note:"), options->files[i]);
    for (size_t i = 0; i < options->option_file_count; i++)
        if (file_status(options->option_files[i], &status))
            entry_set_add_file(own, &status);
}

// Tells the walk to leave out the files that the command line names. An operand gets a turn of its
// own.
static void prepare_walk(struct inputs *inputs) {
    const struct run_options *options = inputs->shared.options;
    struct stat status;
    for (size_t i = 0; i < options->file_count; i++) {
        operands_skip_name(&inputs->operands, options->files[i]);
        if (edits_inodes(options) && !options->force_exclude &&
            stat(options->files[i], &status) == 0)
            entry_set_add_file(&inputs->shared.skipped_inodes, &status);
    }
    if (options->saved_diff && strcmp(options->saved_diff, "-") != 0) {
        operands_skip_name(&inputs->operands, options->saved_diff);
        if (stat(options->saved_diff, &status) == 0)
            entry_set_add_file(&inputs->shared.skipped_inodes, &status);
    }
}

void inputs_init(struct inputs *inputs, struct executor *executor, struct written_files *written,
                 struct stream_settings settings) {
    const struct run_options *options = written->options;
    *inputs = (struct inputs){
        executor,
        written,
        .shared = {options, &inputs->standard_input, &inputs->previews,
                   .progress = &inputs->progress, .approval = &inputs->approval,
                   .outputs = {&written->standard_output.status, &written->standard_error.status}},
        .standard_input = {settings, .hooks = &executor->hooks},
        .overlap = overlap_new(written),
        .previews.by_inode = options->edit.copy,
        .operands.options = options,
        .current = &inputs->slots[0],
        .ahead = &inputs->slots[1],
        .report = {options, executor, .standard_output = &written->standard_output},
        .notes = notes_new(options, written->program, executor),
        .progress = progress_begin(&written->standard_output,
                                   edits_files(options) && !options->confirm && !options->debug),
    };
    operands_prepare(&inputs->operands);
    if (options->confirm)
        dialogue_open(&inputs->approval.dialogue, &written->writers, options->colour,
                      options->text);
    if (options->saved_diff)
        inputs->shared.saved_diff = saved_diff_open(options, written->program);
    if (edits_files(options))
        find_own_files(inputs);
    if (options->recursive || options->force_exclude)
        prepare_walk(inputs);
    if (options->diff)
        previews_plan(&inputs->previews, options->files, options->file_count);
}

static void commit(struct inputs *inputs, struct input_file *file) {
    struct outcome *outcome = &file->outcome;
    if (outcome->editing)
        notes_before_edit(&inputs->notes, &outcome->edit, outcome->written, outcome->lines_written);
    // An interrupt must not come between an edit and its diff, or the line that lists it.
    const bool holds_signals =
        outcome->editing && (inputs->shared.options->summary || inputs->shared.saved_diff);
    if (holds_signals) {
        signals_hold();
        signals_admit_until_writable(STDERR_FILENO); // now, rather than after the edit
    }
    if (!outcome_commit(outcome))
        inputs->status = STATUS_FAILURE;
    else if (outcome->editing)
        notes_after_edit(&inputs->notes, &outcome->edit);
    report_file(&inputs->report, file->document.name, !outcome->unchanged, outcome->verdict);
    if (holds_signals)
        signals_release();
    if (outcome->editing)
        operands_skip_backup(&inputs->operands, &file->document.location);
    if (outcome->refusal != 0 && !inputs->has_suggested_copy)
        inputs->has_suggested_copy = edit_hint_at_copy(&outcome->edit, outcome->refusal);
}

// For a file that the executor does not get.
static void note_unopened(struct inputs *inputs, const struct input_file *file,
                          enum opening opening) {
    const char *name = file->operand.name;
    if (opening == UNREADABLE)
        diag_warn(_("can't read %s: %s"), name, diag_reason());
    else if (opening == UNDECODABLE)
        decoder_warn(&file->document.fault, name);
    if (!is_passed_over(opening))
        inputs->status = MAX(inputs->status, STATUS_UNREADABLE);
    if (opening == PASSED_OVER && !file->operand.directory)
        report_unchanged(&inputs->report, name);
    if (opening == PASSED_UNMATCHED)
        notes_on_unmatched(&inputs->notes, buffer_slice(&inputs->executor->scratch), name);
    if (opening == OMITTED)
        tally_add(&inputs->operands.record.omitted[file->document.omission], name);
}

// Opens the file that `inputs->ahead` names. False if the executor is not to get it.
static bool open_operand(struct inputs *inputs) {
    const enum opening opening = input_file_open(inputs->ahead, inputs->executor, &inputs->shared);
    if (opening != OPENED)
        note_unopened(inputs, inputs->ahead, opening);
    return opening == OPENED;
}

static bool is_skipped(struct inputs *inputs, const struct operand *operand) {
    if (operand_has_skipped_name(&inputs->operands, operand))
        return true;
    const bool is_backup = operand_is_backup(&inputs->operands, operand);
    if (is_backup)
        tally_add(&inputs->operands.record.omitted[OMITTED_BACKUP], operand->name);
    return is_backup;
}

// Opens the next file that can be read as `ahead`.
static bool open_ahead(struct inputs *inputs) {
    struct input_file *ahead = inputs->ahead;
    // GNU oddity: F names the file that was last opened, even if only to look ahead.
    const char **name = &inputs->executor->input.place.name;
    for (struct operand operand;
         !inputs->approval.dialogue.has_quit && operands_next(&inputs->operands, &operand);) {
        operand_free(&ahead->operand);
        ahead->operand = operand;
        *name = operand.name;
        written_files_flush(inputs->written);
        inputs->progress.files++;
        progress_update(&inputs->progress, 0);
        if (!is_skipped(inputs, &operand) && open_operand(inputs)) {
            *name = ahead->document.name;
            overlap_open(&inputs->overlap, &ahead->document.stream->reader);
            return true;
        }
    }
    return false;
}

static void close_file(struct inputs *inputs, struct input_file *file) {
    if (file->document.stream)
        overlap_close(&inputs->overlap, &file->document.stream->reader);
    input_file_drop(file);
}

// --or-append. In one stream, it is the last file that gets the text. Undecoded UTF-16 would be
// spoilt by it, and gets a warning instead.
static void append_unless_matched(struct inputs *inputs, bool has_quit) {
    const struct run_options *options = inputs->shared.options;
    struct executor *executor = inputs->executor;
    if (options->separate
            ? !executor->regexes.matched
            : !inputs->notes.has_matched &&
                  (has_quit || !(inputs->ahead->document.stream || open_ahead(inputs))))
        output_line(&executor->output, options->or_append, true, NULL);
}

static void end_current(struct inputs *inputs, bool has_quit) {
    struct input_file *file = inputs->current;
    if (!file->document.stream)
        return;
    notes_end_file(&inputs->notes, &file->document.stream->reader);
    if (inputs->shared.options->or_append.data &&
        (inputs->shared.options->text || !reader_saw_utf16_mark(&file->document.stream->reader)))
        append_unless_matched(inputs, has_quit);
    input_file_end(file, inputs->executor, &inputs->written->standard_output);
    commit(inputs, file);
    close_file(inputs, file);
}

// With -I, the file that was opened to look ahead may be the one that has just been replaced.
static void reopen_if_replaced(struct inputs *inputs) {
    struct input_file *ahead = inputs->ahead;
    const struct stat *edited = &inputs->current->document.status;
    const struct document *document = &ahead->document;
    if (!document->stream || !edits_files(inputs->shared.options) ||
        !file_is_same(&document->status, edited))
        return;
    input_file_drop(ahead);
    open_operand(inputs);
    inputs->executor->input.place.name = document->name;
}

bool inputs_advance(void *context) {
    struct inputs *inputs = context;
    if (inputs->splitter && splitter_advance(inputs->splitter))
        return true;
    end_current(inputs, false);
    reopen_if_replaced(inputs);
    if (inputs->approval.dialogue.has_quit ||
        (!inputs->ahead->document.stream && !open_ahead(inputs)))
        return false;
    if (inputs->shared.options->separate)
        executor_start_afresh(inputs->executor);
    struct input_file *next = inputs->ahead;
    inputs->ahead = inputs->current;
    inputs->current = next;
    struct reader *reader = &next->document.stream->reader;
    notes_begin_file(&inputs->notes, reader);
    inputs->approval.origins.len = 0;
    inputs->approval.lines_before = inputs->executor->input.place.line;
    input_file_begin(next, inputs->executor, &inputs->written->standard_output);
    if (!written_files_note_input(inputs->written, &reader->status) && inputs->splitter)
        splitter_watch(inputs->splitter, reader);
    return true;
}

bool inputs_have_more(void *context) {
    struct inputs *inputs = context;
    struct input_file *ahead = inputs->ahead;
    if (inputs->splitter && splitter_has_pending(inputs->splitter))
        return true;
    while (!inputs->shared.options->separate && (ahead->document.stream || open_ahead(inputs))) {
        // GNU oddity: in looking ahead, a directory is taken for an empty file.
        struct stream *stream = ahead->document.stream;
        if (stream && !S_ISDIR(stream->reader.status.st_mode) && reader_has_more(&stream->reader))
            return true;
        report_unchanged(&inputs->report, ahead->document.name);
        close_file(inputs, ahead);
    }
    return false;
}

// After q, the files that were not reached stay as they are.
static void note_unreached(struct inputs *inputs) {
    for (struct operand operand; operands_next(&inputs->operands, &operand); operand_free(&operand))
        report_unchanged(&inputs->report, operand.name);
}

void inputs_finish(struct inputs *inputs) {
    const struct run_options *options = inputs->shared.options;
    if (inputs->splitter)
        splitter_stop(inputs->splitter);
    end_current(inputs, true);
    close_file(inputs, inputs->ahead);
    if (edits_files(options) && options->must_change && !options->recursive)
        note_unreached(inputs);
    saved_diff_close(inputs->shared.saved_diff);
    diag_clear_progress();
    if (options->confirm)
        dialogue_close(&inputs->approval.dialogue);
    notes_finish(&inputs->notes);
    if (!report_finish(&inputs->report) && inputs->status == STATUS_OK)
        inputs->status = STATUS_VERDICT;
    omissions_tell(&inputs->operands.record, options,
                   inputs->operands.has_walked && inputs->operands.has_ended);
    standard_input_give_back(&inputs->standard_input);
}

void inputs_free(struct inputs *inputs) {
    for (size_t i = 0; i < 2; i++) {
        document_free(&inputs->slots[i].document);
        operand_free(&inputs->slots[i].operand);
    }
    operands_free(&inputs->operands);
    slice_map_free(&inputs->shared.skipped_inodes.keys);
    slice_map_free(&inputs->shared.own_files.keys);
    stream_free(&inputs->standard_input.stream);
    buffer_free(&inputs->approval.origins);
    previews_free(&inputs->previews);
    attribution_free(inputs->report.attribution);
}
