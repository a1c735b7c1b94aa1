// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/previews.h"

#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "edit/temporary.h"
#include "io/file.h"
#include "xalloc.h"

struct preview {
    struct stat file;
    struct stat directory;
    char *base;
    off_t start; // in the spool
    off_t size;
    struct preview *older;
};

void previews_plan(struct previews *previews, char *const *names, size_t count) {
    struct entry_set seen = {0};
    struct stat status;
    for (size_t i = 0; count > 1 && i < count; i++)
        if (stat(names[i], &status) == 0 && !entry_set_add_file(&seen, &status))
            entry_set_add_file(&previews->repeated, &status);
    slice_map_free(&seen.keys);
}

static struct stat directory_of(const struct location *location) {
    struct stat status;
    if (fstat(location->directory, &status) != 0)
        diag_fatal(_("couldn't edit %s: %s"), location->path, diag_reason());
    return status;
}

// A symbolic link may itself have been replaced, or else it leads to a name that has.
static const struct preview *find(const struct previews *previews, const struct location *location,
                                  const struct stat *file) {
    const struct stat directory = directory_of(location);
    for (const struct preview *preview = previews->newest; preview; preview = preview->older)
        if (file_is_same(&preview->file, file) &&
            (previews->by_inode || (file_is_same(&preview->directory, &directory) &&
                                    strcmp(preview->base, location->base) == 0)))
            return preview;
    struct location target = {0};
    const struct preview *preview =
        location_step(&target, location) ? find(previews, &target, file) : NULL;
    location_free(&target);
    return preview;
}

_Noreturn static void fail_to_write(void) {
    diag_fatal(_("couldn't write to %s: %s"), temporary_directory(), diag_reason());
}

int previews_open(const struct previews *previews, const struct location *location,
                  const struct stat *status) {
    const struct preview *preview =
        entry_set_has_file(&previews->repeated, status) ? find(previews, location, status) : NULL;
    if (!preview)
        return -1;
    const int fd = temporary_scratch_file();
    if (file_copy_part(previews->spool, preview->start, preview->size, fd) < 0 ||
        lseek(fd, 0, SEEK_SET) != 0)
        fail_to_write();
    return fd;
}

bool previews_begin(struct previews *previews, const struct location *location,
                    const struct stat *status) {
    if (!entry_set_has_file(&previews->repeated, status))
        return false;
    if (!previews->has_spool)
        previews->spool = temporary_scratch_file();
    previews->has_spool = true;
    struct preview *preview = xmalloc(sizeof *preview);
    *preview = (struct preview){*status, directory_of(location), xstrdup(location->base),
                                .start = previews->spool_size, .older = previews->newest};
    previews->newest = preview;
    return true;
}

void previews_add(struct previews *previews, struct slice text) {
    if (!file_write(previews->spool, text))
        fail_to_write();
    previews->newest->size += (off_t)text.len;
    previews->spool_size += (off_t)text.len;
}

void previews_cancel(struct previews *previews) {
    struct preview *preview = previews->newest;
    previews->newest = preview->older;
    free(preview->base);
    free(preview);
}

void previews_free(struct previews *previews) {
    while (previews->newest)
        previews_cancel(previews);
    if (previews->has_spool)
        close(previews->spool);
    slice_map_free(&previews->repeated.keys);
}
