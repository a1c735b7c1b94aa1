// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Turning a temporary file into one that is ready to take another's place, or to be its copy.
#ifndef EDIT_REPLACEMENT_H
#define EDIT_REPLACEMENT_H

#include "edit/metadata.h"
#include "edit/temporary.h"

struct replacement_request {
    int model;                 // the file whose metadata it gets, or -1
    const struct stat *status; // of that
    bool keeps_times;
    bool sync;
};

// On failure, errno says why.

// Sets the metadata and `losses`, and flushes the file.
bool replacement_complete(struct temporary *file, struct replacement_request request,
                          struct losses *losses);

// Then gives it its temporary name; `file` may become another with the same content. On success,
// signals are held.
bool replacement_reveal(struct temporary *file, struct replacement_request request,
                        struct losses *losses);

// Both, and between them brings out the errors that closing the file would.
bool replacement_finish(struct temporary *file, struct replacement_request request,
                        struct losses *losses);

#endif
