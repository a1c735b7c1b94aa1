// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/path-pattern.h"

#include <fnmatch.h>

// The length of a class such as [:alpha:], or 0.
static size_t class_length(struct slice glob) {
    const char *end = slice_starts(glob, "[:") ? memchr(glob.data, ']', glob.len) : NULL;
    return end && end - glob.data > 2 && end[-1] == ':' ? (size_t)(end - glob.data) + 1 : 0;
}

// 0 if it is never closed. A ] at the start is a member, so []b is not closed.
static size_t bracket_length(struct slice glob) {
    size_t at = 1 + one_of(slice_at(glob, 1), "!^");
    at += slice_at(glob, at) == ']';
    while (at < glob.len && glob.data[at] != ']') {
        const size_t class = class_length(slice_from(glob, at));
        at += class > 0 ? class : 1U + (glob.data[at] == '\\');
    }
    return at < glob.len ? at + 1 : 0;
}

// `item` is as glob_item_length measures it.
static bool is_bad_bracket(struct slice item) {
    static const char classes[] = "[:alnum:][:alpha:][:blank:][:cntrl:][:digit:][:graph:]"
                                  "[:lower:][:print:][:punct:][:space:][:upper:][:xdigit:]";
    for (size_t at = 1; item.data[0] == '[' && at < item.len; at += 1U + (item.data[at] == '\\')) {
        const size_t len = class_length(slice_range(item, at, item.len - 1));
        if (len > 0 && !memmem(classes, strlen(classes), item.data + at, len))
            return true;
    }
    return slice_equal(item, slice_of("["));
}

size_t glob_item_length(struct slice glob) {
    const size_t bracket = glob.data[0] == '[' ? bracket_length(glob) : 0;
    return bracket > 0 ? bracket : 1U + (glob.data[0] == '\\' && glob.len > 1);
}

// An escaped slash ends a name too, but one in brackets does not.
static bool starts_with_separator(struct slice text) {
    return slice_starts(text, "/") || slice_starts(text, "\\/");
}

static void add_glob(struct path_pattern *pattern, const char *glob, struct slice rest) {
    if (strlen(glob) < 2 || glob[strspn(glob, "*")] != '\0') {
        pattern->globs[pattern->count++] = glob;
        return;
    }
    pattern->has_any_depth = true;
    pattern->globs[pattern->count++] = NULL;
    // Only **/ can stand for no name at all: a/** is what is inside a, and not a itself.
    if (!slice_starts(rest, "/"))
        pattern->globs[pattern->count++] = "*";
}

struct path_pattern path_pattern_parse(struct slice text, struct pool *pool) {
    struct path_pattern pattern = {.globs = pool_alloc(pool, (text.len + 1) * sizeof(char *))};
    for (size_t start = 0, at = 0;;) {
        const struct slice rest = slice_from(text, at);
        const size_t len = rest.len > 0 ? glob_item_length(rest) : 0;
        if (len == 0 || starts_with_separator(rest)) {
            add_glob(&pattern, pool_copy(pool, slice_range(text, start, at)).data, rest);
            start = at + len;
        }
        if (len == 0)
            return pattern;
        pattern.has_bad_bracket |= is_bad_bracket(slice_range(rest, 0, len));
        at += len;
    }
}

// After a mismatch it is enough to let the latest ** take one more name. With `may_retry`, there
// is one before the pattern.
static bool matches(const struct path_pattern *pattern, struct path_names path, bool may_retry) {
    size_t glob = 0;
    size_t retry_glob = 0;
    size_t retry_name = 0;
    for (size_t name = 0; name < path.count;) {
        if (glob < pattern->count && !pattern->globs[glob]) {
            may_retry = true;
            retry_glob = ++glob;
            retry_name = name;
        } else if (glob < pattern->count && fnmatch(pattern->globs[glob], path.all[name], 0) == 0) {
            glob++;
            name++;
        } else if (may_retry) {
            glob = retry_glob;
            name = ++retry_name;
        } else {
            return false;
        }
    }
    return glob == pattern->count;
}

bool path_pattern_matches(const struct path_pattern *pattern, struct path_names path) {
    return matches(pattern, path, false);
}

bool path_pattern_matches_end(const struct path_pattern *pattern, struct path_names path) {
    if (!pattern->has_any_depth && path.count > pattern->count)
        path = (struct path_names){path.all + path.count - pattern->count, pattern->count};
    return matches(pattern, path, pattern->has_any_depth);
}
