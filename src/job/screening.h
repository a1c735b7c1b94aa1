// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A first look at a file that a walk has found: it is passed over if it is binary, or if it is to
// be edited and no command can fire in it. For most files of a tree, that one read is all. A file
// that was named is passed over only if it is to be edited with --text, cannot be decoded, and
// would stay as it is anyway.
#ifndef JOB_SCREENING_H
#define JOB_SCREENING_H

#include "exec/executor.h"
#include "job/document.h"

// The document is open and unread. The result is OPENED if the executor has to see it. After
// PASSED_UNMATCHED, the executor's `scratch` holds the text.
enum opening screen_document(struct document *document, const struct run_options *options,
                             struct executor *executor);

#endif
