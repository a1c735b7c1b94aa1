// Giving a new file the owner, group, mode, ACL and extended attributes of an old one.
#ifndef EDIT_METADATA_H
#define EDIT_METADATA_H

#include <stdbool.h>

// What this user or this file system cannot set is left out, in such a way that nobody gains
// access. Any other failure returns false and leaves the reason in errno.
bool metadata_copy(int source, int target);

#endif
