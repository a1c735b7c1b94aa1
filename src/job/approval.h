// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --confirm: cutting the result of an edit down to what a person accepts.
#ifndef JOB_APPROVAL_H
#define JOB_APPROVAL_H

#include "diff/confirm.h"
#include "job/document.h"

// `result` is the file with all of the new text, and then with what is to be written.
struct hunk_verdict approve_edit(struct dialogue *dialogue, const struct document *document,
                                 int result);

#endif
