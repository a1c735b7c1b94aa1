// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// System calls on files, made to finish: they go on after a signal or a partial transfer.
// On failure they return -1 or false and leave the reason in errno.
#ifndef IO_FILE_H
#define IO_FILE_H

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/types.h>

#include "buffer.h"

// Like openat. The result is closed on exec, and is never 0, 1 or 2 even if one of those is
// closed, so that no output meant for them can land in a file. O_NONBLOCK spares the wait
// for the other end of a FIFO, but not the one for the holder of a lease.
int file_open(int directory, const char *name, int flags, mode_t mode);

// Gives a descriptor that was made in another way such a number too. `fd` may be -1.
int file_off_standard_streams(int fd);

ssize_t file_read(int fd, char *target, size_t size);
ssize_t file_read_at(int fd, char *target, size_t size, off_t offset);
bool file_read_rest(int fd, struct buffer *out);
bool file_write(int fd, struct slice text);

// Writes `most` bytes from `offset` on to `target`, or with -1 all the rest. Returns how many there
// were.
off_t file_copy_part(int source, off_t offset, off_t most, int target);

// Makes `target` hold exactly what `source` holds.
bool file_copy(int source, int target);

// Brings out the write errors that some file systems report only on closing.
bool file_seal(int fd);

// For when much is flowing: if this is a pipe, makes it hold more, which spares both ends some
// waiting.
void file_widen_pipe(int fd);

bool file_sync(int fd);
bool file_close(int fd);

// Closes a descriptor that has nothing to report, and leaves errno as it is. `fd` may be -1.
void file_discard(int fd);

static inline bool file_is_same(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// Like stat, where - is standard input.
bool file_status(const char *name, struct stat *status);

bool file_is_open_on(const struct stat *file, int fd);

// Whether the operand `name` leads to `file`.
bool file_has_name(const struct stat *file, const char *name);

// Whether nothing has happened to a file between two looks at it.
bool file_is_unchanged(const struct stat *then, const struct stat *now);

// The same by its size and its time of modification alone.
bool file_was_not_written(const struct stat *then, const struct stat *now);

// Whether errno says that the system does not offer or allow a thing, rather than that it failed.
bool file_refused(void);

// Until so much has passed through a pipe, it stays as it is.
enum { FILE_WIDEN_AFTER = 1024 * 1024 };

#endif
