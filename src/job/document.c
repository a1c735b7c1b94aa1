// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/document.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"

// Whether the operand "-" means standard input. Under -i it is the name of a file, as in GNU sed;
// under --diff alone it is that only if there is such a file.
static bool names_stdin(const struct run_options *options, const char *name) {
    return strcmp(name, "-") == 0 && (!edits_files(options) || options->file_count == 0 ||
                                      (!options->in_place && access(name, F_OK) != 0));
}

static int open_named(const struct run_options *options, struct document *document) {
    // Opening a FIFO would wait for a writer, only for the edit to be refused.
    const int flags = O_RDONLY | (edits_files(options) ? O_NONBLOCK : 0);
    struct location *location = &document->location;
    if (!options->follow_symlinks && !edits_files(options))
        return file_open(AT_FDCWD, document->name, flags, 0);
    if (!options->follow_symlinks) {
        if (!location_move(location, document->name))
            return -1;
        const bool names_directory = *location->base == '\0' && *location->path != '\0';
        return file_open(location->directory, names_directory ? "." : location->base, flags, 0);
    }
    location_free(location);
    location_follow(location, document->name);
    document->name = location->path;
    return file_open(location->directory, *location->base ? location->base : ".",
                     flags | O_NOFOLLOW, 0);
}

// A diff reads its input twice, which a pipe does not allow.
static int copy_of_stdin(void) {
    enum { CHUNK = 64 * 1024 };
    const int copy = temporary_scratch_file();
    static char chunk[CHUNK];
    ssize_t count;
    while ((count = file_read(STDIN_FILENO, chunk, sizeof chunk)) > 0)
        if (!file_write(copy, (struct slice){chunk, (size_t)count}))
            diag_fatal(_("couldn't write to %s: %s"), temporary_directory(), diag_reason());
    if (count < 0 || lseek(copy, 0, SEEK_SET) != 0)
        diag_fatal(_("read error on %s: %s"), "stdin", diag_reason());
    return copy;
}

// For someone who types sed -ri on a directory, with grep -r in mind.
static const char *hint_for_directory(void) {
    return _("for the files below a directory, use --recursive; -r and -R choose a regex syntax");
}

// Returns the descriptor to read.
static int check_for_edit(struct document *document, const struct document_context *shared,
                          int fd) {
    if (!edit_check(fd, document->name, &document->status)) {
        if (S_ISDIR(document->status.st_mode))
            diag_hint("%s", hint_for_directory());
        exit(STATUS_FAILURE);
    }
    const int preview = previews_open(shared->previews, &document->location, &document->status);
    if (preview < 0)
        return fd;
    close(fd);
    return preview;
}

// It may have become a special file since the walk saw it.
static enum opening judge_status(struct document *document, struct document_context *shared) {
    const struct stat *status = &document->status;
    if (!S_ISREG(status->st_mode) || file_is_same(shared->outputs[0], status) ||
        file_is_same(shared->outputs[1], status))
        return PASSED_OVER;
    document->omission = OMITTED_OWN;
    if (entry_set_has_file(&shared->own_files, status))
        return OMITTED;
    // An edit that keeps the inode reaches all the hard links at once, so one of them is enough.
    if (edits_inodes(shared->options) && status->st_nlink > 1)
        return entry_set_add_file(&shared->skipped_inodes, status) ? OPENED : PASSED_OVER;
    return entry_set_has_file(&shared->skipped_inodes, status) ? PASSED_OVER : OPENED;
}

// It may have become a link, and another sed's temporary file may have gone.
static enum opening open_walked(struct document *document, struct document_context *shared) {
    const int directory = document->operand->directory->fd;
    location_move_within(&document->location, directory, document->name);
    const char *base = document->location.base;
    const int fd = file_open(directory, base, O_RDONLY | O_NONBLOCK | O_NOFOLLOW, 0);
    if (fd < 0 && (errno == ELOOP || document->operand->facts.is_binary ||
                   (errno == ENOENT && temporary_recognise(base, 0))))
        return PASSED_OVER;
    const enum opening opening =
        fd >= 0 && fstat(fd, &document->status) == 0 ? judge_status(document, shared) : UNREADABLE;
    if (opening != OPENED) {
        file_discard(fd);
        return opening;
    }
    document->stream = &document->own;
    stream_open(document->stream, shared->standard_input->settings, shared->standard_input->hooks,
                fd, document->name, &document->status);
    return OPENED;
}

enum opening document_open(struct document *document, struct document_context *shared,
                           const struct operand *operand) {
    const char *name = operand->name;
    const struct run_options *options = shared->options;
    struct standard_input *standard_input = shared->standard_input;
    document->name = name;
    document->operand = operand;
    errno = operand->error;
    if (operand->error != 0)
        return UNREADABLE;
    document->is_stdin = !operand->directory && names_stdin(options, name);
    if (operand->directory)
        return open_walked(document, shared);
    if (document->is_stdin && !options->diff) {
        document->stream = standard_input_stream(standard_input);
        document->stream->reader.at_end = false; // a terminal can give more
        return OPENED;
    }
    int fd = document->is_stdin ? copy_of_stdin() : open_named(options, document);
    if (fd < 0)
        return UNREADABLE;
    const bool is_edited = edits_files(options) && !document->is_stdin;
    if (is_edited)
        fd = check_for_edit(document, shared, fd);
    document->stream = &document->own;
    stream_open(document->stream, standard_input->settings, standard_input->hooks, fd,
                document->name, is_edited && !options->diff ? &document->status : NULL);
    if (S_ISDIR(document->own.reader.status.st_mode))
        document->own.reader.error_hint = hint_for_directory();
    return OPENED;
}

void document_close(struct document *document) {
    if (document->stream == &document->own)
        file_discard(document->own.reader.fd);
    document->stream->reader.tap = (struct tap){0};
    document->stream = NULL;
}

void document_free(struct document *document) {
    stream_free(&document->own);
    location_free(&document->location);
}
