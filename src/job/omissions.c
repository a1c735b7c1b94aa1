// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/omissions.h"

#include <unistd.h>

#include "diag.h"

// Prints `line` on standard error, and frees it.
static void tell(bool is_note, struct buffer *line) {
    if (is_note) {
        diag_warn(_("note: %s"), buffer_string(line));
    } else {
        buffer_push(line, '\n');
        diag_print(buffer_slice(line));
    }
    buffer_free(line);
}

// `message` is translated, and has a %ju for the count.
static void tell_count(bool is_note, const char *message, uintmax_t count) {
    if (count == 0)
        return;
    struct buffer line = {0};
    buffer_printf(&line, message, count);
    tell(is_note, &line);
}

// The same with a %s after that, for the names.
static void tell_names(bool is_note, const char *message, struct tally *tally) {
    if (tally->count == 0)
        return;
    struct buffer line = {0};
    buffer_printf(&line, message, tally->count, buffer_string(&tally->names));
    tell(is_note, &line);
}

static void summarise_walk(struct walk_record *record) {
    tell_count(false,
               diag_plural("passed over %ju ignored file; --no-ignore takes it",
                           "passed over %ju ignored files; --no-ignore takes them",
                           record->ignored_files),
               record->ignored_files);
    tell_count(false,
               diag_plural("passed over %ju ignored directory; --no-ignore takes it",
                           "passed over %ju ignored directories; --no-ignore takes them",
                           record->ignored_directories),
               record->ignored_directories);
    tell_names(
        false,
        diag_plural("passed over %ju nested repository (%s); give it as an operand to take it",
                    "passed over %ju nested repositories (%s); give them as operands to take them",
                    record->nested_repositories.count),
        &record->nested_repositories);
}

static void summarise_files(struct omissions *omissions, struct walk_record *record) {
    tell_names(false,
               diag_plural("passed over %ju backup (%s); give it as an operand to take it",
                           "passed over %ju backups (%s); give them as operands to take them",
                           omissions->backups.count),
               &omissions->backups);
    tell_names(false,
               diag_plural("passed over %ju saved diff (%s); give it as an operand to take it",
                           "passed over %ju saved diffs (%s); give them as operands to take them",
                           omissions->saved_diffs.count),
               &omissions->saved_diffs);
    tell_names(false,
               diag_plural("passed over %ju binary file (%s); give it as an operand to take it",
                           "passed over %ju binary files (%s); give them as operands to take them",
                           record->binary_files.count),
               &record->binary_files);
}

// Nobody expects these to be left out, so a terminal is told even without --summary.
static void tell_of_likely_text(struct omissions *omissions, bool is_note) {
    tell_names(
        is_note,
        diag_plural(
            "passed over %ju file with control characters (%s); give it as an operand to take it",
            "passed over %ju files with control characters (%s); give them as operands to take "
            "them",
            omissions->with_control.count),
        &omissions->with_control);
    tell_count(is_note,
               diag_plural("passed over %ju UTF-16 file; --text takes it",
                           "passed over %ju UTF-16 files; --text takes them", omissions->utf16),
               omissions->utf16);
}

static void name_unused_includes(struct globs globs, const bool *is_used, bool wants_notes) {
    for (size_t i = 0; i < globs.count; i++) {
        if (!globs.all[i].includes || (is_used && is_used[i]))
            continue;
        if (!globs.all[0].includes)
            diag_warn(_("warning: --include=%s does nothing here: after --exclude, all other "
                        "files are taken anyway; to take only these, put --include first"),
                      globs.all[i].written);
        else if (wants_notes)
            diag_warn(_("note: --include=%s took no file"), globs.all[i].written);
    }
}

void omissions_tell(struct omissions *omissions, struct operands *operands) {
    const struct run_options *options = operands->options;
    if (!options->recursive)
        return;
    const bool wants_notes = options->summary || isatty(STDERR_FILENO);
    if (options->summary) {
        summarise_walk(&operands->record);
        summarise_files(omissions, &operands->record);
    }
    if (wants_notes)
        tell_of_likely_text(omissions, !options->summary);
    // After q, the files that a glob is for may not have been reached.
    if (operands->has_ended && operands->has_walked)
        name_unused_includes(options->walk.globs, operands->record.used_includes, wants_notes);
}

void omissions_free(struct omissions *omissions) {
    buffer_free(&omissions->backups.names);
    buffer_free(&omissions->saved_diffs.names);
    buffer_free(&omissions->with_control.names);
}
