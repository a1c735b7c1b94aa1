// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "edit/backup.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "diag.h"
#include "edit/backup-name.h"
#include "io/file.h"
#include "scan.h"

static bool is_the_file_itself(const struct location *backup, const struct location *file) {
    struct stat here;
    struct stat there;
    return strcmp(backup->base, file->base) == 0 && fstat(backup->directory, &here) == 0 &&
           fstat(file->directory, &there) == 0 && file_is_same(&here, &there);
}

// In a sticky directory, a name for somebody else's file can be made but not removed.
static bool could_remove_link(const struct location *place, const struct stat *file, int fd) {
    struct stat directory;
    if (file->st_uid == geteuid() ||
        (fstat(place->directory, &directory) == 0 &&
         (!(directory.st_mode & S_ISVTX) || directory.st_uid == geteuid())))
        return true;
#if ENABLE_LINUX
    return fd >= 0 && fcntl(fd, F_SETFL, O_NOATIME) == 0; // which takes the same privilege
#else
    return fd >= 0 && geteuid() == 0;
#endif
}

// Gives the old text a temporary name beside the backup's.
static bool stage(struct backup *backup, struct backup_request request, struct temporary *staged) {
    const struct location *place = &backup->location;
    if (!request.must_copy && could_remove_link(place, request.status, request.source) &&
        temporary_link(staged, place->directory, request.file->directory, request.file->base))
        return true;
    if (!temporary_create(staged, place->directory) || !file_copy(request.source, staged->fd) ||
        !replacement_finish(
            staged,
            (struct replacement_request){request.source, request.status, true, request.sync},
            &backup->losses))
        return false;
    signals_release();
    return true;
}

static bool set_older_aside(struct backup *backup) {
    const struct location *place = &backup->location;
    struct temporary *older = &backup->older;
    struct stat status;
    if (fstatat(place->directory, place->base, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return errno == ENOENT;
    if (S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        return false;
    }
    return (could_remove_link(place, &status, -1) &&
            temporary_link(older, place->directory, place->directory, place->base)) ||
           temporary_adopt(older, place->directory, place->base);
}

static bool install(struct backup *backup, struct backup_request request) {
    struct temporary staged = {.fd = -1};
    backup->installed = stage(backup, request, &staged) && set_older_aside(backup) &&
                        temporary_rename(&staged, backup->location.base);
    const int reason = errno;
    if (!temporary_end(&staged))
        diag_warn(_("couldn't remove %s: %s"), staged.name, diag_reason());
    errno = reason;
    if (backup->installed && request.sync && !location_sync_directory(&backup->location)) {
        backup->losses.flush = errno;
        return file_refused();
    }
    return backup->installed;
}

// Makes the directory `path`, and those above it. Each is as closed as its counterpart above the
// file, so that a backup is not open to more people than the file. `counterpart` is the way to that
// from the file's directory: ".", then "./..", and so on.
static bool make_directories(struct slice path, const struct location *file,
                             struct buffer *counterpart) {
    while (path.len > 0 && path.data[path.len - 1] == '/')
        path.len--;
    struct stat status;
    const mode_t mode =
        S_IRWXU | (fstatat(file->directory, buffer_string(counterpart), &status, 0) == 0
                       ? status.st_mode & (S_IRWXG | S_IRWXO)
                       : 0);
    struct buffer name = {0};
    buffer_append(&name, path);
    buffer_append_string(counterpart, "/..");
    bool is_made = mkdir(buffer_string(&name), mode) == 0 || errno == EEXIST;
    if (!is_made && errno == ENOENT && slice_has(path, '/'))
        is_made =
            make_directories(slice_range(path, 0, scan_past_last(path, '/')), file, counterpart) &&
            (mkdir(name.data, mode) == 0 || errno == EEXIST);
    buffer_free(&name);
    return is_made;
}

static bool find_place(struct location *place, struct backup_request request) {
    if (backup_locate(place, request.suffix, request.file))
        return true;
    if (errno != ENOENT || !request.makes_directories)
        return false;
    struct buffer counterpart = {0};
    buffer_push(&counterpart, '.');
    const bool is_made = make_directories(location_prefix(place), request.file, &counterpart);
    buffer_free(&counterpart);
    if (!is_made)
        return false;
    location_free(place);
    return backup_locate(place, request.suffix, request.file);
}

// Under bak/*, the backup of ../s/a is s/a, which may well be a file in its own right. A walk makes
// no directories for such a path, and replaces nothing there that has the name of the original.
static bool goes_astray(struct backup_request request) {
    if (!request.suffix || !request.makes_directories ||
        !backup_climbs_out(request.suffix, request.file->path))
        return false;
    struct location place;
    struct stat status;
    const bool is_astray =
        backup_locate(&place, request.suffix, request.file)
            ? strcmp(place.base, request.file->base) == 0 &&
                  fstatat(place.directory, place.base, &status, AT_SYMLINK_NOFOLLOW) == 0
            : errno == ENOENT;
    location_free(&place);
    return is_astray;
}

static void finish(struct backup *backup) {
    if (!temporary_end(&backup->older))
        diag_warn(_("couldn't remove %s: %s"), backup->older.name, diag_reason());
    location_free(&backup->location);
}

static void restore_older(struct backup *backup) {
    const struct location *place = &backup->location;
    if (backup->older.named && !temporary_rename(&backup->older, place->base)) {
        temporary_keep(&backup->older);
        diag_warn(_("couldn't put %s back: %s; it is kept as %s"), place->path, diag_reason(),
                  backup->older.name);
    } else if (!backup->older.named && backup->installed &&
               unlinkat(place->directory, place->base, 0) != 0) {
        diag_warn(_("couldn't remove %s: %s"), place->path, diag_reason());
    }
}

bool backup_begin(struct backup *backup, struct backup_request request) {
    *backup = (struct backup){.older.fd = -1};
    if (goes_astray(request)) {
        diag_warn(
            _("couldn't edit %s: %s"), request.file->path,
            _("the .. in its path leads out of the directory for backups; use an absolute path"));
        return false;
    }
    if (!request.suffix ||
        (find_place(&backup->location, request) &&
         (is_the_file_itself(&backup->location, request.file) || install(backup, request))))
        return true;
    const int reason = errno;
    restore_older(backup);
    diag_warn(_("cannot rename %s to %s: %s"), request.file->path, backup->location.path,
              strerror(reason));
    finish(backup);
    return false;
}

void backup_undo(struct backup *backup) {
    restore_older(backup);
    finish(backup);
}

void backup_commit(struct backup *backup) {
    losses_report(backup->losses, backup->location.path);
    finish(backup);
}
