// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/compare.h"

#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "minmax.h"

enum { CHUNK = 64 * 1024 };

struct comparison comparison_begin(int fd, bool regular, const char *name) {
    off_t offset = regular ? lseek(fd, 0, SEEK_CUR) : -1;
    return (struct comparison){.name = name, .fd = offset < 0 ? -1 : fd, .offset = offset};
}

static void note(struct comparison *comparison, struct slice bytes, bool is_output) {
    if (comparison->differs)
        return;
    struct slice lead = slice_from(buffer_slice(&comparison->lead), comparison->lead_start);
    if (is_output != comparison->output_leads) {
        size_t common = MIN(lead.len, bytes.len);
        comparison->differs = memcmp(lead.data, bytes.data, common) != 0;
        comparison->lead_start += common;
        bytes = slice_from(bytes, common);
    }
    if (comparison->lead_start >= comparison->lead.len / 2) {
        buffer_drop(&comparison->lead, comparison->lead_start);
        comparison->lead_start = 0;
    }
    if (bytes.len > 0) {
        buffer_append(&comparison->lead, bytes);
        comparison->output_leads = is_output;
    }
}

static void read_again(struct comparison *comparison, size_t count) {
    static char chunk[CHUNK];
    while (comparison->fd >= 0 && count > 0 && !comparison->differs) {
        ssize_t got =
            file_read_at(comparison->fd, chunk, MIN(count, sizeof chunk), comparison->offset);
        if (got < 0)
            diag_fatal(_("read error on %s: %s"), comparison->name, diag_reason());
        if (got == 0)
            return;
        note(comparison, (struct slice){chunk, (size_t)got}, false);
        comparison->offset += got;
        count -= (size_t)got;
    }
}

void comparison_note_input(struct comparison *comparison, struct slice bytes) {
    if (comparison->fd < 0)
        note(comparison, bytes, false);
}

void comparison_note_output(struct comparison *comparison, struct slice bytes) {
    size_t ignored = MIN(comparison->ignored, bytes.len);
    comparison->ignored -= ignored;
    for (bytes = slice_from(bytes, ignored); bytes.len > 0 && !comparison->differs;) {
        size_t step = MIN(bytes.len, CHUNK);
        read_again(comparison, step);
        note(comparison, slice_range(bytes, 0, step), true);
        bytes = slice_from(bytes, step);
        // A file that has been read again to its end has no more to match the surplus.
        comparison->differs |= comparison->fd >= 0 && comparison->lead.len > comparison->lead_start;
    }
}

bool comparison_end(struct comparison *comparison) {
    read_again(comparison, 1);
    bool same = !comparison->differs && comparison->lead.len == comparison->lead_start;
    buffer_free(&comparison->lead);
    return same;
}
