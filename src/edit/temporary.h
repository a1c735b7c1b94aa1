// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Temporary files that are never left behind. Where the system allows, one has no name until
// the moment before it is renamed. One that has a name is removed at exit and on fatal signals.
// On failure these functions return false and leave the reason in errno.
#ifndef EDIT_TEMPORARY_H
#define EDIT_TEMPORARY_H

#include <sys/types.h>

#include "buffer.h"

struct temporary {
    int directory;
    int fd;
    char name[sizeof "sedXXXXXX"]; // chosen at once, for messages
    bool named;
    bool was_created; // by us, rather than being another name for an existing file
    struct temporary *older;
};

// An empty file that only its owner can read.
bool temporary_create(struct temporary *temporary, int directory);

// The same with a name from the start, for where it cannot be given one later.
bool temporary_create_named(struct temporary *temporary, int directory);

// Whether a file seems to be the temporary one of some sed. GNU sed's is private while it is
// written. A name in small letters alone is far more likely a word, as in sedscript.
bool temporary_recognise(const char *name, mode_t mode);

// TMPDIR, or its default.
const char *temporary_directory(void);

// The descriptor of a file there that never gets a name; or exits with a message.
int temporary_scratch_file(void);

// A second name in `directory` for an existing file; `fd` is -1. Hold signals around this.
bool temporary_link(struct temporary *temporary, int directory, int from_directory,
                    const char *from_name);

// Moves the file `name` to a temporary name; `fd` is -1. Hold signals around this.
bool temporary_adopt(struct temporary *temporary, int directory, const char *name);

// Makes sure that the file has its name, which takes a hard link and /proc. Hold signals around
// this and the next.
bool temporary_reveal(struct temporary *temporary);

// For a file that has a name. Some file systems report a failed write only now.
bool temporary_close(struct temporary *temporary);

// Puts such a file in the place of `name`, in its own directory. It is closed first, since a
// program cannot be run while it is open for writing.
bool temporary_rename(struct temporary *temporary, const char *name);

// Keeps a revealed file even if the program exits.
void temporary_keep(struct temporary *temporary);

// Closes the file, and removes it unless it was renamed or kept.
bool temporary_end(struct temporary *temporary);

// Between these two calls, which nest, signals that can wait do.
void signals_hold(void);
void signals_release(void);

// Returns when `fd` can take PIPE_BUF bytes. A full pipe may stay so for ever, so if it has to
// wait, it undoes one signals_hold meanwhile.
void signals_admit_until_writable(int fd);

// file_write in pieces of that size, each after that call.
bool write_interruptibly(int fd, struct slice text);

#endif
