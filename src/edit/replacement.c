// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "edit/replacement.h"

#include <errno.h>

#include "io/file.h"
#include "stat-time.h"

bool replacement_complete(struct temporary *file, struct replacement_request request,
                          struct losses *losses) {
    // The times come first, while the file is still ours.
    const bool loses_times =
        request.keeps_times &&
        futimens(file->fd, (struct timespec[]){get_stat_atime(request.status),
                                               get_stat_mtime(request.status)}) != 0;
    const int reason = errno;
    *losses = request.model >= 0 ? metadata_copy(request.model, request.status, file->fd)
                                 : (struct losses){0};
    losses->times = loses_times ? reason : 0;
    if (request.sync && !file_sync(file->fd)) {
        if (!file_refused())
            return false;
        losses->flush = errno;
    }
    return true;
}

// Where there are no hard links or no /proc, or the file is no longer ours to link.
static bool copy_to_named_file(struct temporary *file) {
    const struct temporary unnamed = *file;
    const bool copied =
        temporary_create_named(file, unnamed.directory) && file_copy(unnamed.fd, file->fd);
    file_discard(unnamed.fd);
    return copied;
}

bool replacement_reveal(struct temporary *file, struct replacement_request request,
                        struct losses *losses) {
    signals_hold();
    if (temporary_reveal(file))
        return true;
    signals_release();
    return copy_to_named_file(file) && replacement_finish(file, request, losses);
}

bool replacement_finish(struct temporary *file, struct replacement_request request,
                        struct losses *losses) {
    return replacement_complete(file, request, losses) && file_seal(file->fd) &&
           replacement_reveal(file, request, losses);
}
