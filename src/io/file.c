// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "io/file.h"

#include <errno.h>
#include <unistd.h>

#include "stat-time.h"

enum { CHUNK = 32 * 1024 };

int file_open(int directory, const char *name, int flags, mode_t mode) {
    int fd;
    do
        fd = openat(directory, name, flags | O_CLOEXEC | O_NOCTTY, mode);
    while (fd < 0 && errno == EINTR);
    if (fd < 0 && errno == EWOULDBLOCK && (flags & O_NONBLOCK))
        return file_open(directory, name, flags & ~O_NONBLOCK, mode);
    return file_off_standard_streams(fd);
}

int file_off_standard_streams(int fd) {
    if (fd < 0 || fd > STDERR_FILENO)
        return fd;
    const int moved = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    file_discard(fd);
    return moved;
}

ssize_t file_read(int fd, char *target, size_t size) {
    ssize_t count;
    do
        count = read(fd, target, size);
    while (count < 0 && errno == EINTR);
    return count;
}

ssize_t file_read_at(int fd, char *target, size_t size, off_t offset) {
    ssize_t count;
    do
        count = pread(fd, target, size, offset);
    while (count < 0 && errno == EINTR);
    return count;
}

bool file_read_rest(int fd, struct buffer *out) {
    ssize_t count;
    while ((count = file_read(fd, buffer_reserve(out, CHUNK), CHUNK)) > 0)
        out->len += (size_t)count;
    return count == 0;
}

bool file_write(int fd, struct slice text) {
    while (text.len > 0) {
        ssize_t count = write(fd, text.data, text.len);
        if (count == 0)
            errno = ENOSPC;
        if (count > 0)
            text = slice_from(text, (size_t)count);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

off_t file_copy_part(int source, off_t offset, off_t most, int target) {
    static char chunk[CHUNK];
    off_t done = 0;
    while (done != most) {
        const size_t size = most < 0 || most - done > CHUNK ? CHUNK : (size_t)(most - done);
        const ssize_t count = file_read_at(source, chunk, size, offset + done);
        if (count == 0)
            break;
        if (count < 0 || !file_write(target, (struct slice){chunk, (size_t)count}))
            return -1;
        done += count;
    }
    return done;
}

bool file_copy(int source, int target) {
    const off_t size = lseek(target, 0, SEEK_SET) == 0 ? file_copy_part(source, 0, -1, target) : -1;
    if (size < 0)
        return false;
    // Cutting last keeps the old blocks, so a full disk cannot stop them being written back.
    while (ftruncate(target, size) != 0)
        if (errno != EINTR)
            return false;
    return true;
}

void file_widen_pipe(int fd) {
#if ENABLE_LINUX && defined F_SETPIPE_SZ
    // Each user has a budget for all pipes, so this is well below the limit for one.
    enum { SIZE = 512 * 1024 };
    const int size = fcntl(fd, F_GETPIPE_SZ);
    if (size > 0 && size < SIZE)
        (void)fcntl(fd, F_SETPIPE_SZ, SIZE);
#endif
    (void)fd;
}

bool file_seal(int fd) {
    const int twin = fcntl(fd, F_DUPFD, STDERR_FILENO + 1);
    return twin >= 0 && file_close(twin);
}

bool file_sync(int fd) {
    while (fsync(fd) != 0)
        if (errno != EINTR)
            return errno == EINVAL || errno == ENOTSUP ||
                   errno == ENOSYS; // there is no flushing here
    return true;
}

bool file_close(int fd) {
    // After EINTR the descriptor is gone all the same.
    return close(fd) == 0 || errno == EINTR;
}

void file_discard(int fd) {
    const int reason = errno;
    if (fd >= 0)
        close(fd);
    errno = reason;
}

bool file_status(const char *name, struct stat *status) {
    return (strcmp(name, "-") == 0 ? fstat(STDIN_FILENO, status) : stat(name, status)) == 0;
}

bool file_is_open_on(const struct stat *file, int fd) {
    struct stat status;
    return fstat(fd, &status) == 0 && file_is_same(&status, file);
}

bool file_has_name(const struct stat *file, const char *name) {
    struct stat status;
    return file_status(name, &status) && file_is_same(&status, file);
}

static bool is_same_time(struct timespec a, struct timespec b) {
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

bool file_was_not_written(const struct stat *then, const struct stat *now) {
    return then->st_size == now->st_size && is_same_time(get_stat_mtime(then), get_stat_mtime(now));
}

// Unlike the mtime, the ctime cannot be set back. It also moves with the owner and the attributes;
// and with the number of links, as when another name of the file is edited, which is no change to
// this one.
bool file_is_unchanged(const struct stat *then, const struct stat *now) {
    return file_is_same(then, now) && file_was_not_written(then, now) &&
           then->st_mode == now->st_mode &&
           (then->st_nlink != now->st_nlink ||
            is_same_time(get_stat_ctime(then), get_stat_ctime(now)));
}

bool file_refused(void) {
    return errno == EPERM || errno == EACCES || errno == EINVAL || errno == ENOTSUP ||
           errno == ENOSYS || errno == EXDEV || errno == EMLINK;
}
