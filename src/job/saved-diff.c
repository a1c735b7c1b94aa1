// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/saved-diff.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "diag.h"
#include "diff/stream.h"
#include "edit/backup-name.h"
#include "io/file.h"
#include "xalloc.h"

// The first line of a record, which patch skips. It is part of the format, so it is not translated.
static const char signature[] = "# Saved by sed --save-diff; patch -R undoes these edits.\n";

struct saved_diff {
    const struct run_options *options;
    struct writers owner; // of this writer alone, which is not to be flushed after an error
    struct writer writer; // leads to `fd` through its tap
    int fd;
    struct stat status;
    bool can_take_back;
    off_t committed_size; // the length of the diffs whose edits have been made
    char *base;           // the real path from which the files are named
    struct entry_set edited;
};

// Set while the record ends in a diff whose edit has not been made, which an exit has to take back.
// It is global because an exit handler takes no argument.
static struct saved_diff *volatile awaiting_edit;

static bool take_back(const struct saved_diff *saved) {
    return saved->can_take_back && ftruncate(saved->fd, saved->committed_size) == 0 &&
           lseek(saved->fd, saved->committed_size, SEEK_SET) >= 0;
}

// A failure here goes unreported: the program is already exiting with an error.
static void take_back_at_exit(void) {
    if (awaiting_edit)
        take_back(awaiting_edit);
}

// The path of what an edit changes, without links, "." or ".."; or null. That may be the file at
// the end of a symbolic link, or the link itself.
static char *real_path_of(const struct run_options *options, const char *path) {
    const bool edits_targets = options->follow_symlinks || options->edit.copy;
    return edits_targets ? realpath(path, NULL) : path_resolve_directory(path);
}

static bool lies_below(const struct saved_diff *saved, const char *operand) {
    struct stat status;
    const bool is_directory = stat(operand, &status) == 0 && S_ISDIR(status.st_mode);
    char *path = is_directory ? realpath(operand, NULL) : real_path_of(saved->options, operand);
    const bool is_below = !path || path_below(path, saved->base);
    free(path);
    return is_below;
}

// patch refuses a name that leads out of its directory. So if an operand does, all the files are
// named from the root.
static void choose_base(struct saved_diff *saved) {
    const struct run_options *options = saved->options;
    if (!(saved->base = realpath(".", NULL)))
        saved->base = xstrdup("/");
    for (size_t i = 0; i < options->file_count; i++) {
        if (lies_below(saved, options->files[i]))
            continue;
        diag_warn(_("note: %s is outside the working directory, so the saved diff names the files "
                    "from the root; undo it with patch -d / -R -p0"),
                  options->files[i]);
        saved->base[strlen("/")] = '\0';
        return;
    }
}

static void refuse_if_among(const struct stat *record, const char *const *inputs, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (file_has_name(record, inputs[i]))
            diag_exit(STATUS_USAGE, _("--save-diff would overwrite the input %s"), inputs[i]);
}

// The file may hold the only way back from an earlier run; or its name was forgotten, and it is the
// first of the files to edit. An empty one, as from mktemp, is fine.
static void refuse_to_overwrite(const struct saved_diff *saved) {
    const struct run_options *options = saved->options;
    const struct stat *record = &saved->status;
    refuse_if_among(record, (const char *const *)options->files, options->file_count);
    refuse_if_among(record, options->option_files, options->option_file_count);
    if (lseek(saved->fd, 0, SEEK_END) > 0) // another run may have ended since the file was opened
        diag_exit(STATUS_USAGE,
                  _("--save-diff would overwrite %s; remove it, or choose another name"),
                  options->saved_diff);
}

// The record stays empty until the first edit, so its size does not show that it is in use. A file
// system that has no locks is no reason to refuse.
static void refuse_second_run(const struct saved_diff *saved) {
    if (flock(saved->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        diag_exit(STATUS_USAGE, _("another run is saving its diff in %s; choose another name"),
                  saved->writer.name);
}

static bool is_backup_of(const struct saved_diff *saved, const struct location *file) {
    const char *suffix = saved->options->edit.backup_suffix;
    struct location backup = {0};
    struct stat status;
    const bool is_same =
        suffix && backup_locate(&backup, suffix, file) &&
        fstatat(backup.directory, backup.base, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        file_is_same(&status, &saved->status);
    location_free(&backup);
    return is_same;
}

// For a file of a tree, this shows only when its turn comes.
static void refuse_to_be_a_backup(const struct saved_diff *saved, bool is_new) {
    const struct run_options *options = saved->options;
    for (size_t i = 0; options->edit.backup_suffix && i < options->file_count; i++) {
        struct location file;
        const bool collides =
            location_find(&file, NULL, options->files[i]) && is_backup_of(saved, &file);
        location_free(&file);
        if (collides && is_new)
            unlink(options->saved_diff);
        if (collides)
            diag_exit(STATUS_USAGE,
                      _("the backup of %s would replace the saved diff; choose another name"),
                      options->files[i]);
    }
}

// Opened anew, /dev/stdout would lose the place and the >> of a redirection.
static bool names_standard_output(const char *name) {
    return strcmp(name, "-") == 0 || strcmp(name, "/dev/stdout") == 0;
}

// The diff shows parts of files that may be private.
static int create(const char *name) {
    return names_standard_output(name)
               ? STDOUT_FILENO
               : file_open(AT_FDCWD, name, O_WRONLY | O_CREAT, S_IRUSR | S_IWUSR);
}

static bool script_writes_to(const struct program *program, const struct stat *record) {
    static const int descriptors[] = {
        [FILE_STDIN] = STDIN_FILENO, [FILE_STDOUT] = STDOUT_FILENO, [FILE_STDERR] = STDERR_FILENO};
    struct stat status;
    for (const struct script_file *file = program->files; file; file = file->next)
        if (file->written && (file->kind == FILE_NAMED
                                  ? stat(file->name, &status) == 0 && file_is_same(&status, record)
                                  : file_is_open_on(record, descriptors[file->kind])))
            return true;
    return false;
}

// Other output would land within the diffs, or on top of them. On a terminal that does no harm.
static void refuse_to_share(const struct saved_diff *saved, const struct program *program) {
    const struct stat *record = &saved->status;
    const bool is_redirected = saved->can_take_back && (file_is_open_on(record, STDOUT_FILENO) ||
                                                        file_is_open_on(record, STDERR_FILENO));
    const bool has_trace = saved->options->debug && file_is_open_on(record, STDOUT_FILENO);
    if (!S_ISCHR(record->st_mode) &&
        (is_redirected || has_trace || script_writes_to(program, record)))
        diag_exit(STATUS_USAGE,
                  _("--save-diff needs a file of its own, but other output goes to %s"),
                  saved->writer.name);
}

// Otherwise a crash could keep the edits and lose the name of their record.
static bool sync_name(const char *name) {
    struct location location;
    const bool is_synced = location_find(&location, NULL, name) &&
                           (location_sync_directory(&location) || file_refused());
    location_free(&location);
    return is_synced;
}

static void write_bytes(void *context, struct slice bytes) {
    const struct saved_diff *saved = context;
    if (!(S_ISREG(saved->status.st_mode) ? file_write : write_interruptibly)(saved->fd, bytes))
        diag_fatal(_("couldn't write to %s: %s"), saved->writer.name, diag_reason());
}

struct saved_diff *saved_diff_open(const struct run_options *options,
                                   const struct program *program) {
    const char *name = options->saved_diff;
    struct saved_diff *saved = xzalloc(sizeof *saved);
    const bool is_new = !names_standard_output(name) && access(name, F_OK) != 0;
    const int fd = create(name);
    saved->options = options;
    saved->fd = fd;
    writer_open(&saved->writer, &saved->owner, WRITER_NO_FILE, name);
    saved->writer.tap = (struct tap){write_bytes, saved};
    if (fd < 0 || fstat(fd, &saved->status) != 0 || (options->edit.sync && !sync_name(name)))
        diag_fatal(_("couldn't open file %s: %s"), name, diag_reason());
    saved->can_take_back = fd != STDOUT_FILENO && S_ISREG(saved->status.st_mode);
    if (saved->can_take_back) {
        refuse_second_run(saved);
        refuse_to_overwrite(saved);
    }
    refuse_to_be_a_backup(saved, is_new);
    refuse_to_share(saved, program);
    choose_base(saved);
    diag_at_exit(take_back_at_exit);
    return saved;
}

static void append_name(const struct saved_diff *saved, const char *path, struct buffer *name) {
    char *real = real_path_of(saved->options, path);
    const char *rest = real ? path_below(real, saved->base) : NULL;
    if (rest && *rest)
        buffer_append_string(name, rest + 1);
    else
        buffer_append_string(name, real ? real : path);
    free(real);
}

// Returns whether there is a difference.
static bool write_diff(struct saved_diff *saved, const struct edit *edit, const char *name) {
    enum { CHUNK = 64 * 1024 };
    static char chunk[CHUNK];
    struct diff_stream diff = {.unified = {.out = &saved->writer, .name = name},
                               .old_fd = edit->source};
    diff.unified.preamble = saved->committed_size == 0 ? signature : NULL;
    struct stat old;
    struct stat new;
    if (fstat(edit->source, &old) != 0 || fstat(edit->result.fd, &new) != 0)
        diag_fatal(_("read error on %s: %s"), name, diag_reason());
    // How far the script had read at each point is no longer known; assume that it went evenly.
    const double ratio = (double)old.st_size / (double)MAX(new.st_size, 1);
    ssize_t count;
    for (off_t at = 0; (count = file_read_at(edit->result.fd, chunk, CHUNK, at)) > 0; at += count)
        diff_stream_add(&diff, (struct slice){chunk, (size_t)count},
                        (off_t)(ratio * (double)(at + count)));
    if (count < 0)
        diag_fatal(_("read error on %s: %s"), name, diag_reason());
    const bool differs = !diff_stream_end(&diff, old.st_size);
    diff_stream_free(&diff);
    return differs;
}

static void flush(struct saved_diff *saved) {
    const int fd = saved->fd;
    writer_flush(&saved->writer);
    if ((saved->options->edit.sync && !file_sync(fd) && !file_refused()) || !file_seal(fd))
        diag_fatal(_("couldn't write to %s: %s"), saved->writer.name, diag_reason());
}

static bool record_and_commit(struct saved_diff *saved, struct edit *edit, const char *name) {
    const uintmax_t before = saved->writer.emitted;
    awaiting_edit = saved;
    const bool differs = write_diff(saved, edit, name);
    flush(saved);
    const bool is_made = edit_commit(edit);
    awaiting_edit = NULL;
    if (is_made)
        saved->committed_size += (off_t)(saved->writer.emitted - before);
    else if (differs && !take_back(saved))
        diag_warn(_("%s has a diff for %s, although that was not edited"), saved->writer.name,
                  name);
    return is_made;
}

// patch -R takes the diffs in the order in which they stand, so it could not undo two edits of one
// file. With --copy, all the hard links are one file.
static bool is_first_edit(struct saved_diff *saved, const struct edit *edit, const char *name) {
    struct stat status;
    if (saved->options->edit.copy && fstat(edit->source, &status) == 0)
        return entry_set_add_file(&saved->edited, &status);
    return entry_set_add(&saved->edited, &(struct stat){0}, name);
}

bool saved_diff_commit(struct saved_diff *saved, struct edit *edit) {
    struct buffer name = {0};
    bool is_made = false;
    append_name(saved, edit->file->path, &name);
    if (is_backup_of(saved, edit->file))
        diag_warn(_("couldn't edit %s: %s"), edit->file->path,
                  _("its backup would replace the saved diff"));
    else if (is_first_edit(saved, edit, buffer_string(&name)))
        is_made = record_and_commit(saved, edit, name.data);
    else
        diag_warn(_("couldn't edit %s: %s"), edit->file->path,
                  _("--save-diff cannot record a second edit of one file"));
    buffer_free(&name);
    return is_made;
}

bool saved_diff_recognise(struct slice start) {
    return slice_starts(start, signature);
}

void saved_diff_close(struct saved_diff *saved) {
    if (!saved)
        return;
    writer_finish(&saved->writer);
    if (saved->fd != STDOUT_FILENO && !file_close(saved->fd))
        diag_fatal(_("couldn't close %s: %s"), saved->writer.name, diag_reason());
    free(saved->base);
    slice_map_free(&saved->edited.keys);
    free(saved);
}
