// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/outcome.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "job/approval.h"
#include "report/progress.h"

static void show_input(void *context, struct slice bytes) {
    comparison_note_input(&((struct outcome *)context)->comparison, bytes);
}

void outcome_prepare(struct outcome *outcome, struct document_context *shared,
                     struct document *document) {
    const struct run_options *options = shared->options;
    struct reader *reader = &document->stream->reader;
    *outcome =
        (struct outcome){shared, document, .verifies = options->text && edits_files(options)};
    outcome->compares =
        !prints_diff(options) && (options->must_change || options->summary || options->check ||
                                  (options->keep_unchanged && options->in_place));
    if (outcome->compares) {
        outcome->comparison = comparison_begin(reader->fd, reader->regular, document->name);
        reader->tap = (struct tap){show_input, outcome};
    }
    if (outcome->verifies)
        outcome->verifier = stream_decoder(shared->standard_input->settings);
}

// A walk goes on to the next file, so the script runs to the end of this one and its output is
// dropped. The failure is told when the file's turn ends.
static void refuse_edit(struct outcome *outcome, int reason) {
    if (!outcome->shared->options->recursive) {
        edit_warn_of_temporary(&outcome->edit, reason);
        edit_hint_at_copy(&outcome->edit, reason);
        exit(STATUS_FAILURE);
    }
    edit_end(&outcome->edit);
    outcome->refusal = reason;
}

// With --keep-unchanged this is not called until the first difference, so it starts by copying the
// text before that.
static void begin_edit(struct outcome *outcome) {
    const struct document *document = outcome->document;
    const int source = document->stream->reader.fd;
    if (outcome->refusal != 0)
        return;
    if (!edit_begin(&outcome->edit, &outcome->shared->options->edit, &document->location, source,
                    &document->status)) {
        refuse_edit(outcome, errno);
        return;
    }
    outcome->editing = true;
    outcome->own.fd = outcome->edit.result.fd;
    const off_t copied = file_copy_part(source, 0, outcome->written, outcome->own.fd);
    if (copied < 0)
        diag_fatal(_("couldn't edit %s: %s"), document->name, diag_reason());
    if (copied < outcome->written)
        diag_fatal(_("couldn't edit %s: it changed during the edit"), document->name);
}

// With --text, checks that the result will be read back in the form that it is written in. A script
// may, for one, put a byte-order mark at its start.
static void verify(struct outcome *outcome, struct slice bytes, bool at_end) {
    struct decoder *verifier = &outcome->verifier;
    const struct text_form form = outcome->document->stream->decoder.form;
    struct buffer decoded = {0};
    decoder_feed(verifier, bytes, at_end, &decoded);
    buffer_free(&decoded);
    if (verifier->failed)
        diag_fatal(_("%s: the result starts in a way that --text would take for another encoding"),
                   outcome->document->name);
    outcome->verifies = !verifier->detected || verifier->form.encoding != form.encoding ||
                        verifier->form.marked != form.marked;
}

static void show_output(void *context, struct slice bytes) {
    struct outcome *outcome = context;
    const struct run_options *options = outcome->shared->options;
    if (outcome->verifies)
        verify(outcome, bytes, false);
    if (outcome->compares)
        comparison_note_output(&outcome->comparison, bytes);
    if (outcome->keeps_preview)
        previews_add(outcome->shared->previews, bytes);
    if (prints_diff(options))
        diff_stream_add(&outcome->diff, bytes,
                        reader_file_progress(&outcome->document->stream->reader));
    else if (replaces_files(options) && !outcome->editing && outcome->comparison.differs)
        begin_edit(outcome);
    if (outcome->counts_lines)
        outcome->lines_written += scan_count(bytes, line_delimiter(options));
    outcome->written += (off_t)bytes.len;
    progress_update(outcome->shared->progress, outcome->document->stream->reader.taken);
}

static void begin_diff(struct outcome *outcome, struct writer *standard_output) {
    const struct run_options *options = outcome->shared->options;
    const struct document *document = outcome->document;
    if (document->is_stdin) {
        buffer_append_string(&outcome->diff_name, document->name);
    } else {
        location_append_plain_path(&document->location, &outcome->diff_name);
        outcome->keeps_preview =
            previews_begin(outcome->shared->previews, &document->location, &document->status);
    }
    // A diff for patch needs the bytes as they are, while one on a terminal is decoded, to be read.
    const bool is_for_person = isatty(STDOUT_FILENO);
    const bool decodes = options->text && is_for_person;
    outcome->diff = (struct diff_stream){
        .unified = {standard_output, buffer_string(&outcome->diff_name),
                    .style = {options->colour, .escapes = is_for_person, .hides_cr = decodes}},
        .old_fd = document->stream->reader.fd,
        .decodes = decodes,
    };
}

void outcome_begin(struct outcome *outcome, struct writer *standard_output, size_t owed) {
    const struct run_options *options = outcome->shared->options;
    outcome->writer = edits_files(options) ? &outcome->own : standard_output;
    if (edits_files(options)) {
        writer_open(&outcome->own, standard_output->owner, WRITER_NO_FILE, outcome->document->name);
    } else if (outcome->compares) {
        writer_flush(standard_output);
        outcome->comparison.ignored = owed;
    }
    if (edits_files(options) || outcome->compares)
        outcome->writer->tap = (struct tap){show_output, outcome};
    if (prints_diff(options))
        begin_diff(outcome, standard_output);
    else if (replaces_files(options) && !options->keep_unchanged)
        begin_edit(outcome);
}

static bool end_diff(struct outcome *outcome) {
    const struct run_options *options = outcome->shared->options;
    const bool same = diff_stream_end(&outcome->diff, lseek(outcome->diff.old_fd, 0, SEEK_END));
    if (outcome->keeps_preview && same && options->keep_unchanged)
        previews_cancel(outcome->shared->previews);
    return same;
}

static bool end_comparison(struct outcome *outcome) {
    if (!outcome->comparison.differs)
        reader_has_more(&outcome->document->stream->reader); // after q, a pipe may hold more
    return comparison_end(&outcome->comparison);
}

static void confirm_edit(struct outcome *outcome) {
    const struct document *document = outcome->document;
    outcome->verdict = approve_edit(outcome->shared->approval, document, outcome->edit.result.fd);
    outcome->unchanged = outcome->verdict.accepted == 0;
    outcome->is_outdated = !outcome->unchanged && edit_check_outdated(&outcome->edit);
    outcome->unchanged |= outcome->is_outdated;
    if (outcome->unchanged) {
        edit_end(&outcome->edit);
        outcome->editing = false;
    }
}

void outcome_end(struct outcome *outcome) {
    const struct run_options *options = outcome->shared->options;
    if (!edits_files(options) && !outcome->compares)
        return;
    writer_flush(outcome->writer);
    outcome->writer->tap = (struct tap){0};
    if (outcome->verifies)
        verify(outcome, slice_of(""), true);
    outcome->unchanged =
        prints_diff(options) ? end_diff(outcome) : outcome->compares && end_comparison(outcome);
    if (replaces_files(options) && !outcome->editing && !outcome->unchanged)
        begin_edit(outcome);
    if (edits_files(options))
        writer_finish(&outcome->own);
    if (outcome->editing && options->confirm)
        confirm_edit(outcome);
    if (outcome->editing)
        edit_complete(&outcome->edit);
}

// A diff that has gone into a pipe cannot be taken back, so none is written for an edit that is
// bound to be refused.
static bool make_edit(struct outcome *outcome) {
    struct saved_diff *saved = outcome->shared->saved_diff;
    return saved && !edit_check_outdated(&outcome->edit) ? saved_diff_commit(saved, &outcome->edit)
                                                         : edit_commit(&outcome->edit);
}

bool outcome_commit(struct outcome *outcome) {
    const char *name = outcome->document->name;
    if (outcome->is_outdated)
        diag_warn(_("couldn't edit %s: %s"), name, _("it changed while the question was open"));
    else if (outcome->refusal != 0)
        diag_warn(_("couldn't edit %s: %s"), name, strerror(outcome->refusal));
    else if (!outcome->editing || make_edit(outcome))
        return true;
    else if (!outcome->shared->options->recursive &&
             !(outcome->edit.is_outdated && outcome->edit.options->refuses_outdated))
        exit(STATUS_FAILURE);
    outcome->unchanged = true;
    return false;
}

void outcome_drop(struct outcome *outcome) {
    if (outcome->own.owner)
        writer_discard(&outcome->own);
    if (outcome->editing)
        edit_end(&outcome->edit);
    outcome->editing = false;
    free(outcome->verdict.offered.all);
    outcome->verdict = (struct hunk_verdict){0};
    buffer_free(&outcome->comparison.lead);
    buffer_free(&outcome->diff_name);
    decoder_free(&outcome->verifier);
    diff_stream_free(&outcome->diff);
}
