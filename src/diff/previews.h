// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What --diff has pretended to write. -i edits a file again if it is reached again, so the preview
// has to find its earlier result there.
#ifndef DIFF_PREVIEWS_H
#define DIFF_PREVIEWS_H

#include <sys/stat.h>

#include "edit/location.h"
#include "walk/entries.h"

// Set the first member and zero the rest.
struct previews {
    bool by_inode;             // with --copy a result replaces the content, and otherwise the name
    struct entry_set repeated; // the files that several operands lead to
    struct preview *newest;
    bool has_spool;
    int spool; // all results, one after the other
    off_t spool_size;
};

void previews_plan(struct previews *previews, char *const *names, size_t count);

// For the file that `location` leads to: a new descriptor for its text as the
// earlier edits would have left it, or -1 if they would not have touched it.
int previews_open(const struct previews *previews, const struct location *location,
                  const struct stat *status);

// Whether the result for this file may be needed later. If so, it is to be given to previews_add.
bool previews_begin(struct previews *previews, const struct location *location,
                    const struct stat *status);
void previews_add(struct previews *previews, struct slice text);

// Takes back the latest previews_begin.
void previews_cancel(struct previews *previews);

void previews_free(struct previews *previews);

#endif
