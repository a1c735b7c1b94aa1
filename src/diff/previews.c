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

struct file_id {
    dev_t device;
    ino_t inode;
};

struct preview {
    struct file_id file;
    struct file_id directory;
    char *base;
    off_t start; // in the spool
    off_t size;
    struct preview *older;
};

static struct file_id id_of(const struct stat *status) {
    return (struct file_id){status->st_dev, status->st_ino};
}

static int compare_ids(const void *left, const void *right) {
    const struct file_id *a = left;
    const struct file_id *b = right;
    return a->device != b->device ? (a->device > b->device) - (a->device < b->device)
                                  : (a->inode > b->inode) - (a->inode < b->inode);
}

void previews_plan(struct previews *previews, char *const *names, size_t count) {
    struct file_id *ids = xnmalloc(count + 1, sizeof *ids);
    size_t found = 0;
    struct stat status;
    for (size_t i = 0; count > 1 && i < count; i++)
        if (stat(names[i], &status) == 0)
            ids[found++] = id_of(&status);
    qsort(ids, found, sizeof *ids, compare_ids);
    for (size_t i = 1; i < found; i++)
        if (compare_ids(&ids[i - 1], &ids[i]) == 0)
            ids[previews->repeated_count++] = ids[i];
    previews->repeated = ids;
}

static bool is_repeated(const struct previews *previews, const struct stat *status) {
    const struct file_id id = id_of(status);
    return previews->repeated_count > 0 &&
           bsearch(&id, previews->repeated, previews->repeated_count, sizeof id, compare_ids);
}

static struct file_id directory_of(const struct location *location) {
    struct stat status;
    if (fstat(location->directory, &status) != 0)
        diag_fatal(_("couldn't edit %s: %s"), location->path, diag_reason());
    return id_of(&status);
}

// A symbolic link may itself have been replaced, or else it leads to a name that has.
static const struct preview *find(const struct previews *previews, const struct location *location,
                                  struct file_id file) {
    const struct file_id directory = directory_of(location);
    for (const struct preview *preview = previews->newest; preview; preview = preview->older)
        if (compare_ids(&preview->file, &file) == 0 &&
            (previews->by_inode || (compare_ids(&preview->directory, &directory) == 0 &&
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
        is_repeated(previews, status) ? find(previews, location, id_of(status)) : NULL;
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
    if (!is_repeated(previews, status))
        return false;
    if (!previews->has_spool)
        previews->spool = temporary_scratch_file();
    previews->has_spool = true;
    struct preview *preview = xmalloc(sizeof *preview);
    *preview = (struct preview){id_of(status), directory_of(location), xstrdup(location->base),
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
    free(previews->repeated);
}
