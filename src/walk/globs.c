// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/globs.h"

#include <fnmatch.h>
#include <string.h>

// A pattern with slashes is for as many names at the end of the path.
static bool matches_end(const char *pattern, const char *path) {
    const char *start = path + strlen(path);
    for (const char *slash = pattern;; slash++, start--) {
        while (start > path && start[-1] != '/')
            start--;
        if ((slash = strchr(slash, '/')) == NULL || start == path)
            return fnmatch(pattern, start, 0) == 0;
    }
}

bool globs_allow(struct globs globs, const char *path, bool is_directory) {
    for (size_t i = globs.count; i-- > 0;)
        if (!(is_directory && globs.all[i].includes) && matches_end(globs.all[i].pattern, path))
            return globs.all[i].includes;
    return is_directory || globs.count == 0 || !globs.all[0].includes;
}
