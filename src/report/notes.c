// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "report/notes.h"

#include <stdlib.h>
#include <unistd.h>

#include "edit/attributes.h"
#include "io/file.h"
#include "lint/lint.h"
#include "lint/lone-cr.h"

enum { PIPE_SAMPLE = 32 * 1024, FILE_SAMPLE = 1024 * 1024, MOST_EXAMINED = 8, MANY_FILES = 3 };

void notes_on_script(const struct script *script, const struct program *program,
                     const struct run_options *options) {
    for (size_t i = 0; i < script->source_count; i++)
        if ((options->shows_notes || options->text) && find_lone_cr(program, &script->sources[i]))
            diag_warn(_("note: %s: %s"), script->sources[i].file, lone_cr_advice());
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern && regex->empty_len == regex->decoded.len)
            diag_warn(_("warning: %s is empty, so as a regex it matches every line"),
                      regex->decoded.data);
}

struct notes notes_new(const struct run_options *options, const struct program *program,
                       struct executor *executor) {
    return (struct notes){options, executor,
                          .counts_crlf = options->shows_notes && !options->text &&
                                         !options->nul_lines && crlf_may_matter(program)};
}

// Whether the next file in which nothing matches is to be examined for every cause.
static bool looks_for_cause(const struct notes *notes) {
    return notes->options->shows_notes && !notes->has_matched && !notes->cause &&
           notes->files < MOST_EXAMINED && !notes->options->nul_lines;
}

static void keep_sample(void *context, struct slice bytes) {
    struct notes *notes = context;
    buffer_append(&notes->sample,
                  slice_range(bytes, 0, MIN(bytes.len, PIPE_SAMPLE - notes->sample.len)));
    tap_show(notes->other_tap, bytes);
}

void notes_begin_file(struct notes *notes, struct reader *reader) {
    notes->sample.len = 0;
    notes->other_tap = reader->tap;
    if (!reader->regular && looks_for_cause(notes))
        reader->tap = (struct tap){keep_sample, notes};
    if (notes->options->shows_notes && reader->regular && !edits_files(notes->options) &&
        file_is_open_on(&reader->status, STDOUT_FILENO))
        diag_warn(_("note: %s is both input and output; with > the shell empties it before sed "
                    "starts. To edit a file, use -i"),
                  reader->name);
}

// An editor may have added one newline at the very end.
static bool has_lone_crs(struct slice text) {
    return scan_byte(text, '\n') + 1 >= text.len &&
           scan_byte(text, '\r') + strlen("\r\n") < text.len;
}

void notes_on_unmatched(struct notes *notes, struct slice text, const char *name) {
    const bool only_crlf = !looks_for_cause(notes);
    // A script with y may be the one that mends such a file.
    if (!only_crlf && has_lone_crs(text) && !program_has(notes->executor->program, "y"))
        diag_warn(_("note: the lines of %s end in CR alone, so they count as one; mend that with "
                    "s/\\r/\\n/g"),
                  name);
    const enum mismatch cause = (!only_crlf && !notes->options->text) || notes->counts_crlf
                                    ? find_mismatch(&notes->executor->regexes, text, only_crlf)
                                    : MISMATCH_UNKNOWN;
    notes->files++;
    notes->missed_by_crlf += cause == MISMATCH_CR;
    notes->cause = notes->cause ? notes->cause : cause;
}

// The whole lines at the start of the file, or else the start of its first. Those of a pipe have
// been kept on the way.
static struct slice sample_of(const struct reader *reader, struct buffer *sample) {
    if (reader->regular) {
        const size_t size = (size_t)MIN(reader->taken, FILE_SAMPLE);
        const ssize_t count = file_read_at(reader->fd, buffer_reserve(sample, size), size, 0);
        sample->len = count > 0 ? (size_t)count : 0;
    }
    if ((off_t)sample->len < reader->taken && slice_has(buffer_slice(sample), '\n'))
        sample->len = scan_past_last(buffer_slice(sample), '\n');
    return buffer_slice(sample);
}

void notes_end_file(struct notes *notes, const struct reader *reader) {
    const bool has_matched = notes->executor->regexes.matched;
    notes->has_matched |= has_matched;
    if (!has_matched && (notes->counts_crlf || looks_for_cause(notes)))
        notes_on_unmatched(notes, sample_of(reader, &notes->sample), reader->name);
    else
        notes->files++;
    if (!has_matched && !notes->options->text &&
        (notes->executor->program->regex_count > 0 || notes->options->or_append.data) &&
        reader_saw_utf16_mark(reader))
        diag_warn(_("%s looks like UTF-16, and nothing matched in it; try --text"), reader->name);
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

// `kind` is the word that the messages start with.
static void keep_old_text(const struct notes *notes, const struct edit *edit, const char *kind) {
    // Without an s, -n was probably meant.
    const bool blames_n =
        notes->executor->settings.quiet && program_has(notes->executor->program, "s");
    diag_warn(blames_n ? _("%s -n with -i leaves %s empty, since nothing was printed; leave out -n")
                       : _("%s -i leaves %s empty"),
              kind, edit->file->path);
    if (edit->options->backup_suffix || notes->options->saved_diff)
        return;
    struct buffer path = {0};
    if (save_copy(edit->source, &path))
        diag_warn(_("%s its old text is kept in %s"), kind, buffer_string(&path));
    else
        diag_warn(_("couldn't write to %s: %s"), temporary_directory(), diag_reason());
    buffer_free(&path);
}

// Reads only as far as it takes to know.
static bool has_more_lines_than(int fd, char delimiter, uintmax_t most) {
    enum { CHUNK = 64 * 1024 };
    struct buffer chunk = {0};
    char *bytes = buffer_reserve(&chunk, CHUNK);
    uintmax_t lines = 0;
    ssize_t count;
    for (off_t at = 0; lines <= most && (count = file_read_at(fd, bytes, CHUNK, at)) > 0;
         at += count)
        lines += scan_count((struct slice){bytes, (size_t)count}, delimiter);
    buffer_free(&chunk);
    return lines > most;
}

static bool replaces_link(const struct edit *edit) {
    struct stat status;
    return !edit->options->copy &&
           fstatat(edit->file->directory, edit->file->base, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
           S_ISLNK(status.st_mode);
}

void notes_before_edit(struct notes *notes, const struct edit *edit, off_t bytes, uintmax_t lines) {
    const struct run_options *options = notes->options;
    const bool is_quiet = notes->executor->settings.quiet;
    const bool empties = bytes == 0 && edit->opened->st_size > 0;
    notes->edit_drops_lines =
        is_quiet && options->shows_notes && !options->confirm &&
        (empties || has_more_lines_than(edit->source, line_delimiter(options), 2 * MAX(lines, 1)));
    if (empties && notes->executor->program->has_empty_variable)
        keep_old_text(notes, edit, _("warning:"));
    else if (empties && is_quiet && options->shows_notes)
        keep_old_text(notes, edit, _("note:"));
    notes->edit_replaces_link =
        (options->shows_notes || options->saved_diff) && replaces_link(edit);
    if (options->shows_notes && notes->edit_replaces_link)
        diag_warn(_("note: -i replaces the symbolic link %s by a file; to edit what it leads to, "
                    "use --follow-symlinks"),
                  edit->file->path);
}

// patch makes a new file beside the old one, under its name and eight more bytes, and renames it.
static void warn_of_limits_of_patch(const struct edit *edit, bool was_link) {
    enum { LONGEST_NAME = 255 - 8 };
    const char *path = edit->file->path;
    if (was_link)
        diag_warn(_("note: patch -R will bring %s back as a file, not as a symbolic link"), path);
    if (edit->fallback.path)
        diag_warn(_("note: patch -R cannot undo the edit of %s until its directory is writable"),
                  path);
    if (edit->options->copy && edit->opened->st_nlink > 1)
        diag_warn(_("note: patch -R will not undo the edit in the other hard links to %s"), path);
    if (attributes_exist(edit->source))
        diag_warn(_("note: patch -R will drop the ACL and extended attributes of %s"), path);
    if (strlen(edit->file->base) > LONGEST_NAME)
        diag_warn(_("note: patch -R will stop at %s, whose name is too long for it; use git apply "
                    "-R -p0"),
                  path);
}

void notes_after_edit(struct notes *notes, const struct edit *edit) {
    notes->shortened += notes->edit_drops_lines;
    if (notes->options->saved_diff)
        warn_of_limits_of_patch(edit, notes->edit_replaces_link);
}

static void note_misses(struct notes *notes) {
    static const char *const causes[] = {
        [MISMATCH_MARK] = N_("the text starts with a byte-order mark; use --text"),
        [MISMATCH_CR] = N_("the lines end in CR LF; use --text, or write \\r$"),
        [MISMATCH_INVALID] =
            N_("the text has bytes that are not valid in this locale; run with LC_ALL=C")};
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
    if (notes->has_matched || notes->files == 0)
        return;
    if (notes->cause)
        diag_warn(_("note: nothing matched, because %s"), _(causes[notes->cause]));
    lint_regexes_as_notes(notes->executor->program, notes->options->text);
}

void notes_finish(struct notes *notes) {
    if (notes->shortened >= MANY_FILES)
        diag_warn(diag_plural("note: -n with -i has dropped most lines of %ju file; without -n, "
                              "the lines that are not printed stay",
                              "note: -n with -i has dropped most lines of %ju files; without -n, "
                              "the lines that are not printed stay",
                              notes->shortened),
                  notes->shortened);
    if (notes->options->shows_notes)
        note_misses(notes);
    buffer_free(&notes->sample);
}
