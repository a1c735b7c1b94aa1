// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/notes.h"

#include <stdlib.h>
#include <unistd.h>

#include "io/file.h"
#include "job/crlf-miss.h"
#include "script/newlines.h"

enum { PIPE_SAMPLE = 32 * 1024, MOST_EXAMINED = 8, MANY_FILES = 3 };

struct notes notes_new(const struct run_options *options, struct executor *executor) {
    return (struct notes){options, executor, .are_wanted = isatty(STDERR_FILENO)};
}

static bool is_standard_output(int fd) {
    struct stat input;
    struct stat output;
    return fstat(fd, &input) == 0 && fstat(STDOUT_FILENO, &output) == 0 &&
           file_is_same(&input, &output);
}

// Whether the next file in which nothing matches is to be examined.
static bool looks_for_cause(const struct notes *notes) {
    return notes->are_wanted && !notes->has_matched && !notes->cause &&
           notes->examined < MOST_EXAMINED && notes->executor->program->regex_count > 0 &&
           !notes->options->text && !notes->options->nul_lines;
}

bool notes_count_crlf(const struct notes *notes, const struct program *program) {
    return notes->are_wanted && !notes->options->text && !notes->options->nul_lines &&
           crlf_may_matter(program);
}

void notes_count_file(struct notes *notes, const struct document *document) {
    notes->files++;
    notes->missed_by_crlf += document->missed_by_crlf;
}

static void keep_sample(void *context, struct slice bytes) {
    struct buffer *sample = context;
    buffer_append(sample, slice_range(bytes, 0, MIN(bytes.len, PIPE_SAMPLE - sample->len)));
}

void notes_begin_file(struct notes *notes, struct input_file *file) {
    struct reader *reader = &file->document.stream->reader;
    notes->sample.len = 0;
    if (!reader->regular && !reader->tap.show && looks_for_cause(notes))
        reader->tap = (struct tap){keep_sample, &notes->sample};
    if (!notes->are_wanted || !reader->regular || edits_files(notes->options) ||
        !is_standard_output(reader->fd))
        return;
    diag_warn(_("note: %s is both input and output; with > the shell empties it before sed "
                "starts. To edit a file, use -i"),
              file->document.name);
}

void notes_end_file(struct notes *notes, const struct input_file *file) {
    const struct reader *reader = &file->document.stream->reader;
    struct buffer *sample = &notes->sample;
    notes->has_matched |= notes->executor->regexes.matched;
    if (!looks_for_cause(notes))
        return;
    if (reader->regular)
        document_sample(&file->document, sample);
    else if ((off_t)sample->len < reader->taken)
        sample->len = scan_past_last(buffer_slice(sample), '\n');
    notes->cause = find_mismatch(&notes->executor->regexes, buffer_slice(sample));
    notes->examined++;
}

static bool has_substitution(const struct program *program) {
    for (size_t i = 0; i < program->count; i++)
        if (program->commands[i].letter == 's')
            return true;
    return false;
}

// mkstemp makes the file private.
static bool save_copy(int source, struct buffer *path) {
    buffer_printf(path, "%s/sed-old-XXXXXX", temporary_directory());
    const int fd = mkstemp(buffer_string(path));
    if (fd < 0)
        return false;
    const bool copied = file_copy(source, fd);
    if (file_close(fd) && copied)
        return true;
    unlink(path->data);
    return false;
}

static void note_emptied(const struct document *document) {
    struct buffer path = {0};
    diag_warn(_("note: -n with -i leaves %s empty, since nothing was printed; leave out -n"),
              document->name);
    if (save_copy(document->stream->reader.fd, &path))
        diag_warn(_("note: its old text is kept in %s"), buffer_string(&path));
    else
        diag_warn(_("couldn't write to %s: %s"), temporary_directory(), diag_reason());
    buffer_free(&path);
}

// Reads only as far as it takes to know.
static bool has_more_lines_than(const struct document *document, char delimiter, uintmax_t most) {
    enum { CHUNK = 64 * 1024 };
    struct buffer chunk = {0};
    char *bytes = buffer_reserve(&chunk, CHUNK);
    uintmax_t lines = 0;
    ssize_t count;
    for (off_t at = 0;
         lines <= most && (count = file_read_at(document->stream->reader.fd, bytes, CHUNK, at)) > 0;
         at += count)
        lines += scan_count((struct slice){bytes, (size_t)count}, delimiter);
    buffer_free(&chunk);
    return lines > most;
}

static bool drops_most_lines(const struct notes *notes, const struct input_file *file) {
    const struct outcome *outcome = &file->outcome;
    if (!outcome->counts_lines || !(notes->are_wanted || notes->options->summary) ||
        notes->options->confirm)
        return false;
    return outcome->written == 0
               ? file->document.status.st_size > 0
               : has_more_lines_than(&file->document, line_delimiter(notes->options),
                                     2 * MAX(outcome->lines_written, 1));
}

void notes_before_edit(struct notes *notes, const struct input_file *file) {
    notes->edit_drops_lines = drops_most_lines(notes, file);
    const struct document *document = &file->document;
    const struct location *place = &document->location;
    if (!notes->are_wanted)
        return;
    struct stat status;
    if (notes->executor->settings.quiet && file->outcome.written == 0 &&
        document->status.st_size > 0 && has_substitution(notes->executor->program))
        note_emptied(document);
    if (!notes->options->edit.copy &&
        fstatat(place->directory, place->base, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        S_ISLNK(status.st_mode))
        diag_warn(_("note: -i replaces the symbolic link %s by a file; to edit what it leads to, "
                    "use --follow-symlinks"),
                  document->name);
}

void notes_after_edit(struct notes *notes) {
    notes->shortened += notes->edit_drops_lines;
}

void notes_after_refusal(struct notes *notes, const struct outcome *outcome) {
    if (!notes->has_suggested_copy)
        notes->has_suggested_copy = edit_hint_at_copy(&outcome->edit, outcome->refusal);
}

static const char *why_nothing_matched(const struct notes *notes) {
    const struct program *program = notes->executor->program;
    if (notes->cause == MISMATCH_MARK)
        return _("the text starts with a byte-order mark; use --text");
    if (notes->cause == MISMATCH_CR)
        return _("the lines end in CR LF; use --text, or write \\r$");
    if (notes->cause == MISMATCH_INVALID)
        return _("the text has bytes that are not valid in this locale; run with LC_ALL=C");
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (needs_newline(regex) && !may_make_newline(program))
            return _("\\n is never part of a line; join lines with N, or use -z");
    return NULL;
}

static void note_misses(struct notes *notes) {
    const uintmax_t count = notes->missed_by_crlf;
    if (count > 0 && notes->files > 1) {
        diag_warn(
            diag_plural("note: nothing matched in %ju file, because its lines end in CR LF; "
                        "use --text",
                        "note: nothing matched in %ju files, because their lines end in CR LF; "
                        "use --text",
                        count),
            count);
        return;
    }
    if (count > 0 && !notes->cause)
        notes->cause = MISMATCH_CR;
    const char *reason = notes->has_matched ? NULL : why_nothing_matched(notes);
    if (reason)
        diag_warn(_("note: nothing matched, because %s"), reason);
}

void notes_finish(struct notes *notes) {
    if (notes->shortened >= MANY_FILES)
        diag_warn(diag_plural("note: -n with -i has dropped most lines of %ju file; without -n, "
                              "the lines that are not printed stay",
                              "note: -n with -i has dropped most lines of %ju files; without -n, "
                              "the lines that are not printed stay",
                              notes->shortened),
                  notes->shortened);
    if (notes->are_wanted)
        note_misses(notes);
    buffer_free(&notes->sample);
}
