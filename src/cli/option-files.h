// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The files that options name: of --arg-file, --arg-table and --files0-from. If one cannot be read,
// these exit with a message.
#ifndef CLI_OPTION_FILES_H
#define CLI_OPTION_FILES_H

#include "pool.h"
#include "run-options.h"
#include "script/table.h"

// Without one final newline. A document is decoded, and loses its byte-order mark and the CR of
// each CR LF, as an input does under --text.
struct slice read_value(const char *file, bool is_document, struct pool *pool);

// The file is read as a document. A faulty row is an error too.
const struct table *read_table(const char *file, struct slice name, struct pool *pool);

// Makes the names in the file, which may be -, the input files.
void read_file_list(const char *file, struct run_options *run, struct pool *pool);

#endif
