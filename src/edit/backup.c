#include <config.h>

#include "edit/backup.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "diag.h"
#include "edit/metadata.h"
#include "io/file.h"
#include "stat-time.h"

// Each * in the suffix stands for the file's path; without one, the suffix is appended.
static bool locate(struct location *backup, const char *suffix, const struct location *file) {
    const bool is_pattern = strchr(suffix, '*') != NULL;
    struct buffer name = {0};
    buffer_append_string(&name, is_pattern ? "" : file->base);
    for (; *suffix; suffix++) {
        if (*suffix == '*')
            buffer_append_string(&name, file->path);
        else
            buffer_push(&name, *suffix);
    }
    bool found = location_find(backup, is_pattern ? NULL : file, buffer_string(&name));
    buffer_free(&name);
    return found;
}

static bool is_the_file_itself(const struct location *backup, const struct location *file) {
    struct stat here;
    struct stat there;
    return strcmp(backup->base, file->base) == 0 && fstat(backup->directory, &here) == 0 &&
           fstat(file->directory, &there) == 0 && here.st_dev == there.st_dev &&
           here.st_ino == there.st_ino;
}

static bool make_by_linking(const struct backup *backup, const struct location *file) {
    const struct location *place = &backup->location;
    if (backup->is_new)
        return linkat(file->directory, file->base, place->directory, place->base, 0) == 0;
    static struct temporary link; // outlives a failure, to be removed at exit
    return temporary_link(&link, place->directory, file->directory, file->base) &&
           temporary_rename(&link, place->base) && temporary_end(&link);
}

static bool make_by_copying(const struct location *place, int source, bool sync) {
    static struct temporary copy;
    struct stat status;
    return temporary_create(&copy, place->directory) && file_copy(source, copy.fd) &&
           metadata_copy(source, copy.fd) && fstat(source, &status) == 0 &&
           futimens(copy.fd,
                    (struct timespec[]){get_stat_atime(&status), get_stat_mtime(&status)}) == 0 &&
           (!sync || file_sync(copy.fd)) && temporary_seal(&copy) &&
           temporary_rename(&copy, place->base) && temporary_end(&copy);
}

static bool links_unavailable(void) {
    return errno == EXDEV || errno == EPERM || errno == EMLINK || errno == ENOTSUP ||
           errno == ENOSYS || errno == EINTR;
}

static bool make(struct backup *backup, const struct edit_options *options,
                 const struct location *file, int source) {
    const struct location *place = &backup->location;
    struct stat status;
    backup->is_new = fstatat(place->directory, place->base, &status, AT_SYMLINK_NOFOLLOW) != 0;
    if (backup->is_new && errno != ENOENT)
        return false;
    // A link would share the new text when that is copied into the same inode.
    bool made = !options->copy && make_by_linking(backup, file);
    if (!made && (options->copy || links_unavailable()))
        made = make_by_copying(place, source, options->sync);
    return made && (!options->sync || location_sync_directory(place));
}

struct backup backup_make(const struct edit_options *options, const struct location *file,
                          int source) {
    struct backup backup = {0};
    if (!options->backup_suffix)
        return backup;
    if (!locate(&backup.location, options->backup_suffix, file) ||
        !(is_the_file_itself(&backup.location, file) || make(&backup, options, file, source)))
        diag_fatal(_("cannot rename %s: %s"), file->path, diag_reason());
    return backup;
}

void backup_undo(struct backup *backup) {
    if (backup->is_new)
        unlinkat(backup->location.directory, backup->location.base, 0);
}

void backup_free(struct backup *backup) {
    location_free(&backup->location);
}
