// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/ignore.h"

#include <locale.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "io/file.h"
#include "scan.h"
#include "walk/ignore-file.h"
#include "xalloc.h"

// One directory on the way down.
struct level {
    struct ignore_rules rules;
    bool is_top; // of a repository: no rule from above reaches into it
};

struct ignore {
    struct level *levels;
    const char **names; // of the entry in each level that leads on
    size_t depth;
    idx_t capacity;
    locale_t bytes;
};

// Reads `name` in the directory whose path, with a final slash, is `prefix`. What is not a readable
// regular file counts as empty, as it does for git.
static struct buffer read_file(int parent, struct slice prefix, const char *name, int flags) {
    struct buffer text = {0};
    buffer_append(&text, prefix);
    buffer_append_string(&text, name);
    const int fd = file_open(parent, buffer_string(&text), O_RDONLY | O_NONBLOCK | flags, 0);
    struct stat status;
    text.len = 0;
    if (fd >= 0 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && !file_read_rest(fd, &text))
        text.len = 0;
    file_discard(fd);
    return text;
}

static void add_file(struct level *level, struct buffer text) {
    ignore_rules_add(&level->rules, buffer_slice(&text));
    buffer_free(&text);
}

// If the file `name` in the directory `path` has `lead` and the path of another, moves there.
static bool follow_pointer(int parent, struct buffer *path, const char *name, const char *lead) {
    struct buffer text = read_file(parent, buffer_slice(path), name, 0);
    const bool found = text.len > 0 && slice_starts(buffer_slice(&text), lead);
    if (found) {
        const char *target = buffer_string(&text) + strlen(lead);
        path->len = *target == '/' ? 0 : path->len;
        buffer_append(path, (struct slice){target, strcspn(target, "\r\n")});
        buffer_push(path, '/');
    }
    buffer_free(&text);
    return found;
}

// In a submodule or a linked work tree, .git is a file that names the directory.
static struct buffer read_excludes(int parent, struct slice prefix) {
    struct buffer path = {0};
    buffer_append(&path, prefix);
    if (follow_pointer(parent, &path, ".git", "gitdir: "))
        follow_pointer(parent, &path, "commondir", "");
    else
        buffer_append_string(&path, ".git/");
    const struct buffer text = read_file(parent, buffer_slice(&path), "info/exclude", 0);
    buffer_free(&path);
    return text;
}

bool has_repository(int parent, struct slice directory) {
    struct buffer path = {0};
    buffer_printf(&path, "%.*s/.git", (int)directory.len, directory.data);
    struct stat status;
    const bool found = fstatat(parent, buffer_string(&path), &status, 0) == 0;
    buffer_free(&path);
    return found;
}

static void push_level(struct ignore *ignore, int parent, struct slice prefix, struct slice name) {
    if (ignore->depth == (size_t)ignore->capacity) {
        ignore->levels = xpalloc(ignore->levels, &ignore->capacity, 1, -1, sizeof *ignore->levels);
        ignore->names = xreallocarray(ignore->names, ignore->capacity, sizeof *ignore->names);
    }
    struct level *level = &ignore->levels[ignore->depth];
    *level = (struct level){.is_top = has_repository(parent, prefix)};
    if (ignore->depth > 0)
        ignore->names[ignore->depth - 1] = pool_copy(&level->rules.pool, name).data;
    ignore->depth++;
    if (level->is_top)
        add_file(level, read_excludes(parent, prefix));
    add_file(level, read_file(parent, prefix, ".gitignore", O_NOFOLLOW));
}

// `path` is absolute, with a final slash. The length of the part that is the repository's top, or
// else of all of it.
static size_t find_top(struct slice path) {
    for (size_t end = path.len; end > 0; end = scan_past_last(slice_range(path, 0, end - 1), '/'))
        if (has_repository(AT_FDCWD, slice_range(path, 0, end)))
            return end;
    return path.len;
}

struct ignore *ignore_new(const char *root) {
    struct ignore *ignore = xzalloc(sizeof *ignore);
    if ((ignore->bytes = newlocale(LC_ALL_MASK, "C", (locale_t)0)) == (locale_t)0)
        xalloc_die();
    char *real = realpath(root, NULL);
    struct buffer full = {0};
    buffer_printf(&full, "%s/", !real ? root : real[1] ? real : "");
    const struct slice path = buffer_slice(&full);
    size_t end = real ? find_top(path) : path.len;
    push_level(ignore, AT_FDCWD, slice_range(path, 0, end), slice_of(""));
    for (size_t start = end; start < path.len; start = end) {
        end += scan_byte(slice_from(path, start), '/') + 1;
        push_level(ignore, AT_FDCWD, slice_range(path, 0, end), slice_range(path, start, end - 1));
    }
    buffer_free(&full);
    free(real);
    return ignore;
}

void ignore_enter(struct ignore *ignore, int parent, const char *name) {
    struct buffer prefix = {0};
    buffer_printf(&prefix, "%s/", name);
    push_level(ignore, parent, buffer_slice(&prefix), slice_of(name));
    buffer_free(&prefix);
}

void ignore_leave(struct ignore *ignore) {
    pool_free(&ignore->levels[--ignore->depth].rules.pool);
}

bool ignore_matches(struct ignore *ignore, const char *name, bool is_directory) {
    const locale_t users = uselocale(ignore->bytes);
    enum ignore_verdict verdict = IGNORE_NO_RULE;
    ignore->names[ignore->depth - 1] = name;
    for (size_t i = ignore->depth; verdict == IGNORE_NO_RULE && i-- > 0;) {
        const struct path_names path = {ignore->names + i, ignore->depth - i};
        verdict = ignore_rules_match(&ignore->levels[i].rules, path, is_directory);
        if (ignore->levels[i].is_top)
            break;
    }
    uselocale(users);
    return verdict == IGNORE_EXCLUDED;
}

void ignore_free(struct ignore *ignore) {
    if (!ignore)
        return;
    while (ignore->depth > 0)
        ignore_leave(ignore);
    freelocale(ignore->bytes);
    free(ignore->levels);
    free(ignore->names);
    free(ignore);
}
