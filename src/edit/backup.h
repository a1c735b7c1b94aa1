// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The backup of an in-place edit. It is made while the file keeps its own name, so that the name
// is never missing; and an older backup is kept aside until the edit has succeeded.
#ifndef EDIT_BACKUP_H
#define EDIT_BACKUP_H

#include "edit/location.h"
#include "edit/replacement.h"

struct backup {
    struct location location; // its path is null if there is no backup
    bool installed;
    struct temporary older;
    struct losses losses;
};

struct backup_request {
    const char *suffix; // or null
    const struct location *file;
    int source; // that file, open for reading
    const struct stat *status;
    bool must_copy;
    bool sync;
    bool makes_directories;
};

// Backs the file up if there is a suffix, or returns false after a message, with nothing changed.
// Hold signals from here until one of the next two.
bool backup_begin(struct backup *backup, struct backup_request request);

// For an edit that failed: puts things back as they were.
void backup_undo(struct backup *backup);

void backup_commit(struct backup *backup);

#endif
