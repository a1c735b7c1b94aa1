// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "edit/location.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "xalloc.h"

// A directory may be searchable and writable without being readable.
#if ENABLE_LINUX && defined O_PATH
#define SEARCH_ONLY O_PATH
#else
#define SEARCH_ONLY O_SEARCH
#endif

enum { MOST_LINKS = 1000 };

const char *path_last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_below(const char *path, const char *directory) {
    const size_t len = strcmp(directory, "/") == 0 ? 0 : strlen(directory);
    if (strcmp(path, directory) == 0)
        return "";
    return strncmp(path, directory, len) == 0 && path[len] == '/' ? path + len : NULL;
}

char *path_resolve_directory(const char *path) {
    const char *last = path_last_part(path);
    struct buffer text = {0};
    buffer_append(&text, slice_between(path, last));
    buffer_push(&text, '.');
    char *directory = realpath(buffer_string(&text), NULL);
    buffer_free(&text);
    if (!directory)
        return NULL;
    buffer_printf(&text, "%s/%s", directory[1] ? directory : "", last);
    free(directory);
    return buffer_string(&text);
}

bool location_find(struct location *location, const struct location *origin, const char *path) {
    struct buffer full = {0};
    if (origin && path[0] != '/')
        buffer_append(&full, location_prefix(origin));
    buffer_append_string(&full, path);
    location->path = buffer_string(&full);
    location->borrows_directory = false;
    location->base = path_last_part(location->path);

    struct buffer directory = {0};
    buffer_append(&directory, (struct slice){path, (size_t)(path_last_part(path) - path)});
    buffer_push(&directory, '.');
    location->directory = file_open(origin ? origin->directory : AT_FDCWD,
                                    buffer_string(&directory), SEARCH_ONLY | O_DIRECTORY, 0);
    buffer_free(&directory);
    return location->directory >= 0;
}

bool location_move(struct location *location, const char *path) {
    if (!location->path || location->directory < 0 || location->borrows_directory ||
        location_prefix(location).len > 0 || strchr(path, '/')) {
        location_free(location);
        return location_find(location, NULL, path);
    }
    free(location->path);
    location->base = location->path = xstrdup(path);
    return true;
}

void location_move_within(struct location *location, int directory, const char *path) {
    location_free(location);
    char *copy = xstrdup(path);
    *location = (struct location){directory, copy, path_last_part(copy), true};
}

static bool read_link(const struct location *location, struct buffer *target) {
    if (*location->base == '\0') {
        errno = EINVAL; // the path ends in a slash, so it names the directory
        return false;
    }
    for (size_t size = 256;; size *= 2) {
        target->len = 0;
        ssize_t len =
            readlinkat(location->directory, location->base, buffer_reserve(target, size), size);
        if (len < 0)
            return false;
        target->len = (size_t)len;
        if (target->len < size)
            return true;
    }
}

bool location_step(struct location *location, const struct location *link) {
    struct buffer target = {0};
    const bool found =
        read_link(link, &target) && location_find(location, link, buffer_string(&target));
    buffer_free(&target);
    return found;
}

void location_follow(struct location *location, const char *path) {
    struct buffer target = {0};
    bool found = location_find(location, NULL, path);
    for (unsigned links = 0; found && read_link(location, &target); links++) {
        if (links == MOST_LINKS)
            diag_fatal(_("couldn't follow symlink %s: %s"), path, strerror(ELOOP));
        struct location link = *location;
        found = location_find(location, &link, buffer_string(&target));
        location_free(&link);
    }
    if (errno != EINVAL)
        diag_fatal(_("couldn't readlink %s: %s"), location->path, diag_reason());
    buffer_free(&target);
}

struct slice location_prefix(const struct location *location) {
    return (struct slice){location->path, (size_t)(location->base - location->path)};
}

void location_append_plain_path(const struct location *location, struct buffer *out) {
    char *here = location_prefix(location).len > 0 ? realpath(".", NULL) : NULL;
    char *there = here ? path_resolve_directory(location->path) : NULL;
    const char *rest = there ? path_below(there, here) : NULL;
    buffer_append_string(out, rest && *rest ? rest + 1 : location->path);
    free(here);
    free(there);
}

bool location_sync_directory(const struct location *location) {
    int fd = file_open(location->directory, ".", O_RDONLY | O_DIRECTORY, 0);
    // A directory that cannot be read can only be flushed with all the rest.
    if (fd < 0 && errno == EACCES) {
        sync();
        return true;
    }
    const bool synced = fd >= 0 && file_sync(fd);
    file_discard(fd);
    return synced;
}

void location_free(struct location *location) {
    if (location->path && !location->borrows_directory)
        file_discard(location->directory);
    free(location->path);
    *location = (struct location){0};
}
