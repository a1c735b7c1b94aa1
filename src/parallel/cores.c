// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/cores.h"

#include <inttypes.h>
#include <unistd.h>

#include "io/file.h"
#include "minmax.h"
#include "nproc.h"
#include "scan.h"

// Appends the file and a blank.
static void read_small_file(const char *path, struct buffer *out) {
    const int fd = file_open(AT_FDCWD, path, O_RDONLY, 0);
    if (fd >= 0) {
        file_read_rest(fd, out);
        close(fd);
    }
    buffer_push(out, ' ');
}

// Version 2 has quota and period in one file, and version 1 in two. No limit is "max" or -1.
static size_t quota_of(const char *root, struct slice group, bool is_version_2) {
    static const char *const names[] = {"cpu.cfs_quota_us", "cpu.cfs_period_us", "cpu.max"};
    struct buffer path = {0};
    struct buffer text = {0};
    for (size_t i = is_version_2 ? 2 : 0; i < (is_version_2 ? 3 : 2); i++) {
        path.len = 0;
        buffer_printf(&path, "%s%s%.*s/%s", root, is_version_2 ? "" : "/cpu", (int)group.len,
                      group.data, names[i]);
        read_small_file(buffer_string(&path), &text);
    }
    char *rest;
    const intmax_t quota = strtoimax(buffer_string(&text), &rest, 10);
    const intmax_t period = strtoimax(rest, NULL, 10);
    buffer_free(&path);
    buffer_free(&text);
    return quota > 0 && period > 0 ? (size_t)((quota - 1) / period + 1) : SIZE_MAX;
}

static struct slice take_field(struct slice *text, char end) {
    const struct slice field = slice_range(*text, 0, scan_byte(*text, end));
    *text = slice_from(*text, MIN(field.len + 1, text->len));
    return field;
}

static bool controls_cpu(struct slice controllers) {
    while (controllers.len > 0)
        if (slice_equal(take_field(&controllers, ','), slice_of("cpu")))
            return true;
    return false;
}

// The least quota of our control groups and their parents, in cores rounded up; or SIZE_MAX.
static size_t cgroup_cores(const char *membership, const char *root) {
    struct buffer text = {0};
    size_t least = SIZE_MAX;
    read_small_file(membership, &text);
    for (struct slice rest = buffer_slice(&text); slice_has(rest, '\n');) {
        struct slice group = take_field(&rest, '\n');
        take_field(&group, ':');
        const struct slice controllers = take_field(&group, ':');
        for (bool more = controllers.len == 0 || controls_cpu(controllers); more;) {
            const size_t quota = quota_of(root, group, controllers.len == 0);
            least = MIN(least, quota);
            more = slice_has(group, '/');
            group.len = scan_past_last(group, '/') - more;
        }
    }
    buffer_free(&text);
    return least;
}

size_t usable_cores(void) {
    const size_t cores = num_processors(NPROC_CURRENT);
    const size_t quota = cores > 1 ? cgroup_cores("/proc/self/cgroup", "/sys/fs/cgroup") : 1;
    return MIN(cores, quota);
}
