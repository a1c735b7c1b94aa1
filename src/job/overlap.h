// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// An input that is also standard output, as in  sed p f >>f  or  sed '1i header' f 1<>f.  What GNU
// sed makes of that depends on the size of its buffers. Here the file is read as it was when the
// run began: what is appended is not read, and nothing is overwritten before it has been read.
#ifndef JOB_OVERLAP_H
#define JOB_OVERLAP_H

#include "io/reader.h"
#include "job/written-files.h"

struct overlap {
    struct written_files *written;
    size_t readings_to_come; // of the file, if standard output overwrites it
};

struct overlap overlap_new(struct written_files *written);

// Before anything is read from an input.
void overlap_open(struct overlap *overlap, struct reader *reader);

// Before it is closed.
void overlap_close(struct overlap *overlap, const struct reader *reader);

#endif
