// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Replacing a file with its edited text. The text goes to a temporary file, which then takes
// the old file's name in one step. A failure leaves every file as it was. One that concerns only
// this file or its directory is returned; any other ends the program with a message. What could
// not be kept in an edit that succeeds gets a warning.
#ifndef EDIT_INPLACE_H
#define EDIT_INPLACE_H

#include <sys/stat.h>

#include "edit/location.h"
#include "edit/replacement.h"

struct edit_options {
    const char *backup_suffix; // or null
    bool copy;                 // write the result back into the same inode
    bool sync;
    bool makes_directories; // for backups
    bool refuses_outdated;  // a file that somebody else has changed meanwhile is not replaced
};

struct edit {
    const struct edit_options *options;
    const struct location *file;
    int source;                // the file, open for reading
    const struct stat *opened; // its status when it was opened
    bool is_outdated;          // it has changed or gone since
    struct location fallback;  // where temporary files go if not beside the file
    struct temporary result;   // write the new text to its `fd`
    struct stat status;        // that the result is to have
    struct losses losses;
};

// Whether `source` is a file that can be edited; false after a message. Sets its `status`.
bool edit_check(int source, const char *name, struct stat *status);

// False, with errno set, if there can be no temporary file. The edit has to be ended either way.
bool edit_begin(struct edit *edit, const struct edit_options *options, const struct location *file,
                int source, const struct stat *opened);

// What can be said of that. The second returns whether --copy would help.
void edit_warn_of_temporary(const struct edit *edit, int reason);
bool edit_hint_at_copy(const struct edit *edit, int reason);

// When all the text has been written. This has no lasting effect yet.
void edit_complete(struct edit *edit);

// Looks whether the file has changed or gone since it was opened, and sets `is_outdated`.
bool edit_check_outdated(struct edit *edit);

// Replaces the file, or returns false after a message. If it is outdated, that is a warning, or
// with `refuses_outdated` a failure.
bool edit_commit(struct edit *edit);

// Closes the result, and drops it unless it has been committed.
void edit_end(struct edit *edit);

#endif
