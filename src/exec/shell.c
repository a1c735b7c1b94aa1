// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/shell.h"

#include <stdio.h>

#include "diag.h"
#include "io/file.h"

static FILE *start(struct files *files, struct slice command) {
    // The command may write where we do, or read what we have written or not yet read.
    writers_flush(files->host.writers);
    if (files->settings.reads_no_further)
        standard_input_give_back(files->host.standard_input);
    struct buffer line = {0};
    buffer_append(&line, command);
    FILE *pipe = popen(buffer_string(&line), "r"); // NOLINT(cert-env33-c): its job
    buffer_free(&line);
    if (!pipe)
        diag_fatal(_("error in subprocess"));
    return pipe;
}

void shell_run(struct files *files, struct slice command, struct output *output) {
    FILE *pipe = start(files, command);
    output_settle(output);
    files_copy_descriptor(files, fileno(pipe), "e", output);
    (void)pclose(pipe); // the command's own status is of no interest to sed
}

void shell_capture(struct files *files, struct slice command, struct buffer *result) {
    FILE *pipe = start(files, command);
    result->len = 0;
    if (!file_read_rest(fileno(pipe), result))
        diag_fatal(_("read error on %s: %s"), "e", diag_reason());
    (void)pclose(pipe);
    result->len -= result->len > 0 && result->data[result->len - 1] == files->settings.delimiter;
}
