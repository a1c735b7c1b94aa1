#include <config.h>

#include "io/file.h"

#include <errno.h>
#include <unistd.h>

enum { CHUNK = 32 * 1024 };

int file_open(int directory, const char *name, int flags, mode_t mode) {
    int fd;
    do
        fd = openat(directory, name, flags | O_CLOEXEC | O_NOCTTY, mode);
    while (fd < 0 && errno == EINTR);
    if (fd < 0 || fd > STDERR_FILENO)
        return fd;
    int moved = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    int reason = errno;
    close(fd);
    errno = reason;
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

bool file_copy(int source, int target) {
    if (lseek(target, 0, SEEK_SET) != 0)
        return false;
    char chunk[CHUNK];
    off_t size = 0;
    ssize_t count;
    for (; (count = file_read_at(source, chunk, sizeof chunk, size)) > 0; size += count)
        if (!file_write(target, (struct slice){chunk, (size_t)count}))
            return false;
    if (count < 0)
        return false;
    // Cutting last keeps the old blocks, so a full disk cannot stop them being written back.
    while (ftruncate(target, size) != 0)
        if (errno != EINTR)
            return false;
    return true;
}

bool file_sync(int fd) {
    while (fsync(fd) != 0)
        if (errno != EINTR)
            return errno == EINVAL; // the file system has nothing to flush
    return true;
}

bool file_close(int fd) {
    // After EINTR the descriptor is gone all the same.
    return close(fd) == 0 || errno == EINTR;
}
