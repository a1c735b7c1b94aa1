// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Replacing a file with its edited text. The text goes to a temporary file, which then takes
// the old file's name in one step. A failure ends the program with a message, and with every
// file as it was. What could not be kept in an edit that succeeds gets a warning.
#ifndef EDIT_INPLACE_H
#define EDIT_INPLACE_H

#include <sys/stat.h>

#include "edit/location.h"
#include "edit/replacement.h"

struct edit_options {
    const char *backup_suffix; // or null
    bool copy;                 // write the result back into the same inode
    bool sync;
};

struct edit {
    const struct edit_options *options;
    const struct location *file;
    int source;               // the file, open for reading
    struct location fallback; // where temporary files go if not beside the file
    struct temporary result;  // write the new text to its `fd`
    struct stat status;       // of the source, once the result is complete
    struct losses losses;
};

// Exits unless `source` is a file that can be edited. Sets its `status`.
void edit_check(int source, const char *name, struct stat *status);

void edit_begin(struct edit *edit, const struct edit_options *options, const struct location *file,
                int source);

// When all the text has been written. This has no lasting effect yet.
void edit_complete(struct edit *edit);

// Replaces the file.
void edit_commit(struct edit *edit);

// Closes the result, and drops it unless it has been committed.
void edit_end(struct edit *edit);

#endif
