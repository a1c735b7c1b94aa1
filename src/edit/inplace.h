// Replacing a file with its edited text. The text goes to a temporary file, which then takes
// the old file's name in one step. Every failure ends the program with a message.
#ifndef EDIT_INPLACE_H
#define EDIT_INPLACE_H

#include "edit/location.h"
#include "edit/temporary.h"

struct edit_options {
    const char *backup_suffix; // or null
    bool copy;                 // write the result back into the same inode
    bool sync;
};

struct edit {
    const struct edit_options *options;
    const struct location *file;
    int source;              // the file, open for reading
    struct location refuge;  // where temporary files go if not beside the file
    struct temporary result; // write the new text to its `fd`
};

// Exits unless `source` is a file that can be edited.
void edit_check(int source, const char *name);

void edit_begin(struct edit *edit, const struct edit_options *options, const struct location *file,
                int source);

// Without `replace`, the file is left alone.
void edit_end(struct edit *edit, bool replace);

#endif
