// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --confirm: cutting the result of an edit down to what a person accepts.
#ifndef JOB_APPROVAL_H
#define JOB_APPROVAL_H

#include "diff/confirm.h"
#include "job/document.h"

struct approval {
    struct dialogue dialogue;
    // The executor's, for the current file. There are none if the script may mix its lines.
    struct buffer origins;
    uintmax_t lines_before; // in the files before it, under -I
};

// `result` is the file with all of the new text, and then with what is to be written.
struct hunk_verdict approve_edit(struct approval *approval, const struct document *document,
                                 int result);

#endif
