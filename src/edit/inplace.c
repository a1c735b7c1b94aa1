// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "edit/inplace.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "edit/backup.h"
#include "io/file.h"

// Always false, so that a caller can warn and fail in one statement.
static bool warn_of_failure(const char *name) {
    diag_warn(_("couldn't edit %s: %s"), name, diag_reason());
    return false;
}

_Noreturn static void fail(const char *name) {
    warn_of_failure(name);
    exit(STATUS_FAILURE);
}

bool edit_check(int source, const char *name, struct stat *status) {
    if (fstat(source, status) != 0)
        fail(name);
    if (!S_ISREG(status->st_mode))
        diag_warn(isatty(source) ? _("couldn't edit %s: is a terminal")
                                 : _("couldn't edit %s: not a regular file"),
                  name);
    return S_ISREG(status->st_mode);
}

static const struct location *workplace(const struct edit *edit) {
    return edit->fallback.path ? &edit->fallback : edit->file;
}

static const char *path_of(const struct edit *edit, const struct temporary *temporary,
                           struct buffer *path) {
    struct slice prefix = location_prefix(workplace(edit));
    buffer_append(path, prefix.len > 0 ? prefix : slice_of("./"));
    buffer_append_string(path, temporary->name);
    return buffer_string(path);
}

static bool is_unwritable(int reason) {
    return reason == EACCES || reason == EROFS || reason == EPERM;
}

// With --copy only the file has to be writable, not its directory.
static bool use_fallback_directory(struct edit *edit) {
    struct buffer path = {0};
    buffer_printf(&path, "%s/", temporary_directory());
    bool found = location_find(&edit->fallback, NULL, buffer_string(&path));
    buffer_free(&path);
    return found && temporary_create(&edit->result, edit->fallback.directory);
}

bool edit_begin(struct edit *edit, const struct edit_options *options, const struct location *file,
                int source, const struct stat *opened) {
    *edit = (struct edit){
        .options = options, .file = file, .source = source, .opened = opened, .status = *opened};
    return temporary_create(&edit->result, file->directory) ||
           (options->copy && is_unwritable(errno) && use_fallback_directory(edit));
}

void edit_warn_of_temporary(const struct edit *edit, int reason) {
    struct buffer path = {0};
    diag_warn(_("couldn't open temporary file %s: %s"), path_of(edit, &edit->result, &path),
              strerror(reason));
    buffer_free(&path);
}

bool edit_hint_at_copy(const struct edit *edit, int reason) {
    const bool would_help =
        !edit->options->copy && is_unwritable(reason) &&
        faccessat(edit->file->directory, edit->file->base, W_OK, AT_EACCESS) == 0;
    if (would_help)
        diag_hint(
            _("the file is writable but its directory is not; --copy writes into the file itself"));
    return would_help;
}

static void warn_of_change(const struct edit *edit) {
    diag_warn(_("couldn't edit %s: it changed during the edit"), edit->file->path);
}

static bool look_for_change(struct edit *edit,
                            bool (*is_same)(const struct stat *then, const struct stat *now)) {
    struct stat now;
    edit->is_outdated |= fstatat(edit->file->directory, edit->file->base, &now, 0) != 0 ||
                         !is_same(edit->opened, &now);
    return edit->is_outdated;
}

bool edit_check_outdated(struct edit *edit) {
    return look_for_change(edit, file_is_unchanged);
}

// True after a message, if the file has changed and is therefore to be left alone.
static bool refuse_if_outdated(struct edit *edit) {
    if (!edit_check_outdated(edit) || !edit->options->refuses_outdated)
        return false;
    warn_of_change(edit);
    return true;
}

// The last step before the file is replaced: makes the backup, and looks at the file again, since a
// copy of it may have taken long. Linking or opening it may have moved its ctime, and on an overlay
// file system its inode number, so now only the size and the mtime are compared.
static bool prepare_to_replace(struct edit *edit, const struct stat *status,
                               struct backup *backup) {
    const struct edit_options *options = edit->options;
    // A link would share the new text when that is copied into the same inode.
    if (!backup_begin(backup,
                      (struct backup_request){options->backup_suffix, edit->file, edit->source,
                                              status, .must_copy = options->copy, options->sync,
                                              options->makes_directories}))
        return false;
    if (options->backup_suffix || options->copy)
        look_for_change(edit, file_was_not_written);
    if (!edit->is_outdated || !options->refuses_outdated)
        return true;
    backup_undo(backup);
    warn_of_change(edit);
    return false;
}

static struct replacement_request request_of(const struct edit *edit) {
    return (struct replacement_request){edit->source, &edit->status, .sync = edit->options->sync};
}

void edit_complete(struct edit *edit) {
    if (!edit->options->copy &&
        !replacement_complete(&edit->result, request_of(edit), &edit->losses))
        fail(edit->file->path);
}

static bool rename_with_backup(struct edit *edit) {
    struct backup backup;
    if (!prepare_to_replace(edit, &edit->status, &backup))
        return false;
    if (temporary_rename(&edit->result, edit->file->base)) {
        backup_commit(&backup);
        return true;
    }
    const int reason = errno;
    backup_undo(&backup);
    diag_warn(reason == EBUSY ? _("cannot rename %s: %s; if it is a mount point, use --copy")
                              : _("cannot rename %s: %s"),
              edit->file->path, strerror(reason));
    return false;
}

// The change may have been a chmod of the file that we have open, which is not to be undone.
static bool update_metadata(struct edit *edit) {
    return !edit->is_outdated ||
           (fstat(edit->source, &edit->status) == 0 &&
            replacement_complete(&edit->result, request_of(edit), &edit->losses));
}

static bool close_result(struct edit *edit) {
    return (update_metadata(edit) && temporary_close(&edit->result)) ||
           warn_of_failure(edit->file->path);
}

static bool replace_by_renaming(struct edit *edit) {
    const struct location *file = edit->file;
    if (!replacement_reveal(&edit->result, request_of(edit), &edit->losses))
        return warn_of_failure(file->path);
    const bool is_replaced =
        !refuse_if_outdated(edit) && close_result(edit) && rename_with_backup(edit);
    signals_release();
    if (is_replaced && edit->options->sync && !location_sync_directory(file))
        edit->losses.flush = errno;
    return is_replaced;
}

// -1 after a message.
static int reopen_for_writing(const struct edit *edit, struct stat *status) {
    const struct location *file = edit->file;
    const int target = file_open(file->directory, file->base, O_WRONLY | O_NONBLOCK, 0);
    struct stat was_read;
    if (target < 0 || fstat(target, status) != 0 || fstat(edit->source, &was_read) != 0)
        warn_of_failure(file->path);
    else if (!file_is_same(status, &was_read))
        diag_warn(_("couldn't edit %s: it was replaced during the edit"), file->path);
    else
        return target;
    file_discard(target);
    return -1;
}

// Returns with signals held.
static void save_old_text(const struct edit *edit, struct temporary *recovery) {
    const bool sync = edit->options->sync;
    if (!temporary_create(recovery, workplace(edit)->directory) ||
        !file_copy(edit->source, recovery->fd) ||
        !replacement_finish(recovery, (struct replacement_request){.model = -1, .sync = sync},
                            &(struct losses){0}) ||
        (sync && !location_sync_directory(workplace(edit)) && !file_refused()))
        fail(edit->file->path);
}

static bool overwrite(struct edit *edit, int source, int target) {
    if (!file_copy(source, target))
        return false;
    if (edit->options->sync && !file_sync(target)) {
        edit->losses.flush = errno;
        if (!file_refused())
            return false;
    }
    return file_seal(target);
}

// `recovery` has the old text while the file is being written over.
static bool overwrite_with_backup(struct edit *edit, int target, const struct stat *status,
                                  struct temporary *recovery, const char *recovery_path) {
    struct backup backup;
    if (!prepare_to_replace(edit, status, &backup))
        return false;
    const bool written = overwrite(edit, edit->result.fd, target);
    const int reason = errno;
    // If putting the old text back fails too, the message below says what to do.
    const bool is_whole = written || overwrite(edit, recovery->fd, target);
    // Writing clears the set-id bits, which only the owner can set again.
    if (is_whole && (status->st_mode & (S_ISUID | S_ISGID)))
        edit->losses.permissions = metadata_set_mode(target, status->st_mode & 07777);
    (written ? backup_commit : backup_undo)(&backup);
    if (written)
        return true;
    temporary_keep(recovery);
    diag_fatal(_("couldn't write to %s: %s; its old text is kept in %s"), edit->file->path,
               strerror(reason), recovery_path);
}

static bool replace_by_copying(struct edit *edit) {
    struct stat status;
    const int target = refuse_if_outdated(edit) ? -1 : reopen_for_writing(edit, &status);
    if (target < 0)
        return false;
    struct temporary recovery;
    struct buffer path = {0};
    save_old_text(edit, &recovery);
    path_of(edit, &recovery, &path);
    const bool is_replaced = overwrite_with_backup(edit, target, &status, &recovery, path.data);
    close(target);
    if (!temporary_end(&recovery))
        diag_warn(_("couldn't remove %s: %s"), path.data, diag_reason());
    signals_release();
    buffer_free(&path);
    return is_replaced;
}

bool edit_commit(struct edit *edit) {
    if (!(edit->options->copy ? replace_by_copying(edit) : replace_by_renaming(edit)))
        return false;
    losses_report(edit->losses, edit->file->path);
    if (edit->is_outdated)
        diag_warn(_("warning: %s changed during the edit, and that change has been overwritten"),
                  edit->file->path);
    return true;
}

void edit_end(struct edit *edit) {
    if (!temporary_end(&edit->result))
        diag_warn(_("couldn't remove %s: %s"), edit->result.name, diag_reason());
    location_free(&edit->fallback);
}
