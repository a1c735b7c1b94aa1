// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/overlap.h"

#include <unistd.h>

#include "io/file.h"

static bool overwrites(const struct stat *output) {
    return S_ISREG(output->st_mode) && output->st_size > 0 &&
           !(fcntl(STDOUT_FILENO, F_GETFL) & O_APPEND) &&
           lseek(STDOUT_FILENO, 0, SEEK_CUR) < output->st_size;
}

struct overlap overlap_new(struct written_files *written) {
    const struct run_options *options = written->options;
    const struct stat *output = &written->standard_output.status;
    struct overlap overlap = {written, 0};
    if (edits_files(options) || !overwrites(output))
        return overlap;
    overlap.readings_to_come = names_no_files(options) && file_has_name(output, "-");
    for (size_t i = 0; i < options->file_count; i++)
        overlap.readings_to_come += file_has_name(output, options->files[i]);
    if (overlap.readings_to_come > 0)
        written->standard_output.holdback.unread = UNREAD_ALL;
    return overlap;
}

void overlap_open(struct overlap *overlap, struct reader *reader) {
    struct writer *output = &overlap->written->standard_output;
    const struct run_options *options = overlap->written->options;
    if (!reader->regular || !file_is_same(&reader->status, &output->status) || edits_files(options))
        return;
    // With -u, reading one's own output is well defined, and may be what is meant.
    reader->has_limit = !options->unbuffered;
    reader->limit = reader->taken + output->status.st_size - lseek(reader->fd, 0, SEEK_CUR);
    if (overlap->readings_to_come > 0 && --overlap->readings_to_come == 0) {
        output->holdback.unread = UNREAD_REST;
        output->holdback.reader = reader->fd;
    }
}

void overlap_close(struct overlap *overlap, const struct reader *reader) {
    struct holdback *holdback = &overlap->written->standard_output.holdback;
    if (holdback->unread == UNREAD_REST && holdback->reader == reader->fd)
        holdback->unread = UNREAD_NONE;
}
