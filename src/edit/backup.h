// The backup of an in-place edit. It is made while the file keeps its own name, so that the
// name is never missing.
#ifndef EDIT_BACKUP_H
#define EDIT_BACKUP_H

#include "edit/inplace.h"

struct backup {
    struct location location; // its path is null if there is no backup
    bool is_new;              // nothing had that name before
};

// Backs up `file`, which is open as `source`, if the options ask for that; or exits with a
// message. Hold signals around this.
struct backup backup_make(const struct edit_options *options, const struct location *file,
                          int source);

// For an edit that failed: removes the backup, unless it replaced an older one.
void backup_undo(struct backup *backup);

void backup_free(struct backup *backup);

#endif
