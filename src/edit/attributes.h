// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Copying a file's ACL and, on Linux, its extended attributes.
#ifndef EDIT_ATTRIBUTES_H
#define EDIT_ATTRIBUTES_H

#include <stdbool.h>
#include <sys/types.h>

// Values of errno, or 0.
struct attribute_errors {
    int acl;
    int others;
};

// Whether a new file in its place would lack an ACL or an attribute that this one has. That is
// known only on Linux.
bool attributes_exist(int fd);

// The ACL grants no more than `mode`, which the caller sets next. If the ACL cannot be copied,
// `mode` is cut down so that nobody gains by its absence.
struct attribute_errors attributes_copy(int source, int target, mode_t *mode);

#endif
