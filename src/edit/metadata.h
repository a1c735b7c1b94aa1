// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Giving a new file the owner, group, mode, ACL and extended attributes of an old one. None of
// that is a need: what cannot be set is left out, in such a way that nobody gains access.
#ifndef EDIT_METADATA_H
#define EDIT_METADATA_H

#include <sys/stat.h>

// What could not be kept: for each, the value of errno, or 0.
struct losses {
    int owner;
    int group;
    int permissions;
    int attributes;
    int times;
    int flush; // the promise of --sync
};

// `old` is the status of `source`, and `target` a private file of ours.
struct losses metadata_copy(int source, const struct stat *old, int target);

// Returns 0 if the file then has that mode, or else a value of errno.
int metadata_set_mode(int target, mode_t mode);

// Prints a warning for each.
void losses_report(struct losses losses, const char *name);

#endif
