#include <config.h>

#include "edit/inplace.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "diag.h"
#include "edit/backup.h"
#include "edit/metadata.h"
#include "io/file.h"

_Noreturn static void fail(const char *name) {
    diag_fatal(_("couldn't edit %s: %s"), name, diag_reason());
}

void edit_check(int source, const char *name) {
    struct stat status;
    if (fstat(source, &status) != 0)
        fail(name);
    if (S_ISREG(status.st_mode))
        return;
    diag_fatal(isatty(source) ? _("couldn't edit %s: is a terminal")
                              : _("couldn't edit %s: not a regular file"),
               name);
}

static const struct location *workplace(const struct edit *edit) {
    return edit->refuge.path ? &edit->refuge : edit->file;
}

static const char *path_of(const struct edit *edit, const struct temporary *temporary,
                           struct buffer *path) {
    struct slice prefix = location_prefix(workplace(edit));
    buffer_append(path, prefix.len > 0 ? prefix : slice_of("./"));
    buffer_append_string(path, temporary->name);
    return buffer_string(path);
}

// With --copy only the file has to be writable, not its directory.
static bool take_refuge(struct edit *edit) {
    if (!edit->options->copy || (errno != EACCES && errno != EROFS && errno != EPERM))
        return false;
    const char *directory = getenv("TMPDIR");
    struct buffer path = {0};
    buffer_printf(&path, "%s/", directory && *directory ? directory : "/tmp");
    bool found = location_find(&edit->refuge, NULL, buffer_string(&path));
    buffer_free(&path);
    return found && temporary_create(&edit->result, edit->refuge.directory);
}

void edit_begin(struct edit *edit, const struct edit_options *options, const struct location *file,
                int source) {
    *edit = (struct edit){.options = options, .file = file, .source = source};
    if (temporary_create(&edit->result, file->directory) || take_refuge(edit))
        return;
    const char *reason = diag_reason();
    struct buffer path = {0};
    diag_fatal(_("couldn't open temporary file %s: %s"), path_of(edit, &edit->result, &path),
               reason);
}

static void replace_by_renaming(struct edit *edit) {
    const struct location *file = edit->file;
    if (!metadata_copy(edit->source, edit->result.fd) ||
        (edit->options->sync && !file_sync(edit->result.fd)) || !temporary_seal(&edit->result))
        fail(file->path);

    signals_hold();
    struct backup backup = backup_make(edit->options, file, edit->source);
    if (!temporary_rename(&edit->result, file->base)) {
        const int reason = errno;
        backup_undo(&backup);
        diag_fatal(reason == EBUSY ? _("cannot rename %s: %s; if it is a mount point, use --copy")
                                   : _("cannot rename %s: %s"),
                   file->path, strerror(reason));
    }
    signals_release();
    backup_free(&backup);
    if (edit->options->sync && !location_sync_directory(file))
        fail(file->path);
}

static int reopen_for_writing(const struct edit *edit, struct stat *status) {
    const struct location *file = edit->file;
    int target = file_open(file->directory, file->base, O_WRONLY | O_NONBLOCK, 0);
    struct stat was_read;
    if (target < 0 || fstat(target, status) != 0 || fstat(edit->source, &was_read) != 0)
        fail(file->path);
    if (status->st_dev != was_read.st_dev || status->st_ino != was_read.st_ino)
        diag_fatal(_("couldn't edit %s: it was replaced during the edit"), file->path);
    return target;
}

static void save_old_text(const struct edit *edit, struct temporary *recovery) {
    const bool sync = edit->options->sync;
    if (!temporary_create(recovery, workplace(edit)->directory) ||
        !file_copy(edit->source, recovery->fd) || (sync && !file_sync(recovery->fd)) ||
        !temporary_seal(recovery))
        fail(edit->file->path);
    signals_hold();
    if (!temporary_reveal(recovery) || (sync && !location_sync_directory(workplace(edit))))
        fail(edit->file->path);
}

static void replace_by_copying(struct edit *edit) {
    const struct location *file = edit->file;
    struct stat status;
    const int target = reopen_for_writing(edit, &status);
    struct temporary recovery;
    struct buffer recovery_path = {0};
    save_old_text(edit, &recovery);
    path_of(edit, &recovery, &recovery_path);
    struct backup backup = backup_make(edit->options, file, edit->source);
    backup_free(&backup);

    bool written = file_copy(edit->result.fd, target);
    // Writing clears the set-id bits, which only the owner can set again.
    if (written && (status.st_mode & (S_ISUID | S_ISGID)))
        written = fchmod(target, status.st_mode & 07777) == 0 || errno == EPERM;
    written = written && (!edit->options->sync || file_sync(target));
    if (!written || !file_close(target)) {
        const int reason = errno;
        temporary_keep(&recovery);
        if (!written)
            file_copy(recovery.fd, target); // if this fails too, the message says what to do
        diag_fatal(_("couldn't write to %s: %s; its old text is kept in %s"), file->path,
                   strerror(reason), recovery_path.data);
    }
    if (!temporary_end(&recovery))
        fail(file->path);
    signals_release();
    buffer_free(&recovery_path);
}

void edit_end(struct edit *edit, bool replace) {
    if (replace && edit->options->copy)
        replace_by_copying(edit);
    else if (replace)
        replace_by_renaming(edit);
    if (!temporary_end(&edit->result))
        fail(edit->file->path);
    location_free(&edit->refuge);
}
