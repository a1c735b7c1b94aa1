// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/input-file.h"

#include "job/screening.h"

enum opening input_file_open(struct input_file *file, struct executor *executor,
                             struct document_context *shared) {
    struct document *document = &file->document;
    enum opening opening = document_open(document, shared, &file->operand);
    if (opening != OPENED)
        return opening;
    opening = screen_document(document, shared->options, executor);
    if (opening == OPENED)
        outcome_prepare(&file->outcome, shared, document);
    else
        document_close(document);
    return opening;
}

void input_file_begin(struct input_file *file, struct executor *executor,
                      struct writer *standard_output) {
    executor->output.owes_delimiter &= !edits_files(file->outcome.shared->options);
    outcome_begin(&file->outcome, standard_output, output_owed_bytes(&executor->output));
    file->outcome.counts_lines =
        executor->settings.quiet && file->outcome.shared->options->in_place;
    executor_begin_document(executor, file->document.stream, file->outcome.writer);
    executor->input.is_stdin = file->document.is_stdin;
}

void input_file_end(struct input_file *file, struct executor *executor,
                    struct writer *standard_output) {
    const struct run_options *options = file->outcome.shared->options;
    const struct document *document = &file->document;
    // A document without lines still has its mark.
    const struct decoder *decoder = &document->stream->decoder;
    if (options->text && !executor->output.owes_delimiter &&
        (edits_files(options) ||
         (!executor->settings.quiet && decoder->offset == text_mark(decoder->form).len)))
        output_start_document(&executor->output);

    executor->output.writer = standard_output;
    input_set_reader(&executor->input, NULL);
    outcome_end(&file->outcome);
}

void input_file_drop(struct input_file *file) {
    outcome_drop(&file->outcome);
    if (file->document.stream)
        document_close(&file->document);
}
