// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "edit/backup-name.h"

#include "io/file.h"

bool backup_locate(struct location *backup, const char *suffix, const struct location *file) {
    const bool is_pattern = strchr(suffix, '*') != NULL;
    struct buffer name = {0};
    buffer_append_string(&name, is_pattern ? "" : file->base);
    for (; *suffix; suffix++) {
        if (*suffix == '*')
            buffer_append_string(&name, file->path);
        else
            buffer_push(&name, *suffix);
    }
    // If that is in the file's own directory, the way there must not be looked up again.
    const struct slice prefix = location_prefix(file);
    const bool is_beside = is_pattern && name.len > prefix.len && name.data[prefix.len] != '/' &&
                           slice_equal(slice_range(buffer_slice(&name), 0, prefix.len), prefix);
    bool found = location_find(backup, is_pattern && !is_beside ? NULL : file,
                               buffer_string(&name) + (is_beside ? prefix.len : 0));
    buffer_free(&name);
    return found;
}

bool backup_climbs_out(const char *suffix, const char *path) {
    const char *star = strrchr(suffix, '*');
    if (!star || star == suffix)
        return false;
    // Under old_*, the first name of the path becomes part of the suffix's directory.
    const char *name = star[-1] == '/' ? path : path + strcspn(path, "/");
    for (size_t depth = 0, len; *name; name += len + (name[len] == '/')) {
        len = strcspn(name, "/");
        const struct slice part = {name, len};
        if (!slice_equal(part, slice_of("..")))
            depth += len > 0 && !slice_equal(part, slice_of("."));
        else if (depth-- == 0)
            return true;
    }
    return false;
}

static bool find_entry(int directory, struct buffer *path, struct stat *status) {
    return fstatat(directory, buffer_string(path), status, AT_SYMLINK_NOFOLLOW) == 0;
}

static bool exists_beside(int directory, struct slice name) {
    struct buffer path = {0};
    struct stat status;
    buffer_append(&path, name);
    const bool exists = find_entry(directory, &path, &status) && !S_ISDIR(status.st_mode);
    buffer_free(&path);
    return exists;
}

// A suffix with one *, around it.
struct affixes {
    struct slice before;
    const char *after;
};

// What lies in a directory for backups is one even if its original has gone.
static bool is_backup_of(struct slice original, struct affixes affixes, const struct stat *file) {
    struct buffer path = {0};
    struct stat status;
    buffer_append(&path, original);
    bool is_backup = find_entry(AT_FDCWD, &path, &status) ? !file_is_same(&status, file)
                                                          : slice_has(affixes.before, '/');
    path.len = 0;
    buffer_append(&path, affixes.before);
    buffer_append(&path, original);
    buffer_append_string(&path, affixes.after);
    is_backup = is_backup && find_entry(AT_FDCWD, &path, &status) && file_is_same(&status, file);
    buffer_free(&path);
    return is_backup;
}

// The walk may have come another way than the suffix spells, so only the last name before the * is
// looked for in `stem`: for ../work/bak/*, that is bak/.
static bool has_original(struct slice stem, struct affixes affixes, const struct stat *file) {
    size_t start = affixes.before.len - 1;
    while (start > 0 && affixes.before.data[start - 1] != '/')
        start--;
    const struct slice key = slice_from(affixes.before, start);
    for (size_t at = 0; at + key.len < stem.len; at++)
        if (slice_equal(slice_range(stem, at, at + key.len), key) &&
            is_backup_of(slice_from(stem, at + key.len), affixes, file))
            return true;
    return false;
}

bool backup_recognise(const char *suffix, int directory, const char *path) {
    const char *star = strchr(suffix, '*');
    const struct affixes affixes = {slice_between(suffix, star ? star : suffix),
                                    star ? star + 1 : suffix};
    const char *base = path_last_part(path);
    if (strlen(base) <= strlen(affixes.after))
        return false;
    const char *end = base + strlen(base) - strlen(affixes.after);
    if (strcmp(end, affixes.after) != 0)
        return false;
    if (affixes.before.len == 0)
        return *end != '\0' && exists_beside(directory, slice_between(base, end));
    struct stat file;
    return fstatat(directory, base, &file, AT_SYMLINK_NOFOLLOW) == 0 &&
           has_original(slice_between(path, end), affixes, &file);
}
