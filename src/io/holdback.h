// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Writing into a file that is still being read, as in  sed '1i header' f 1<>f.  The output may get
// ahead of the input there, so what would overwrite unread text is held back in memory.
#ifndef IO_HOLDBACK_H
#define IO_HOLDBACK_H

#include "buffer.h"

// How much of the file has yet to be read as input, and so must not be overwritten.
enum unread_part {
    UNREAD_NONE,
    UNREAD_REST, // from the offset of `reader` on
    UNREAD_ALL,
};

// All zeros holds nothing back.
struct holdback {
    enum unread_part unread;
    int reader; // a descriptor of the file
    struct buffer held;
    size_t written; // of `held`
};

// Writes as much as is safe of what is held and then of `text`, and holds the rest. On failure
// errno says why. With UNREAD_NONE this is safe in a signal handler.
bool holdback_write(struct holdback *holdback, int fd, struct slice text);

#endif
