// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/named.h"

#include <fcntl.h>

#include "edit/location.h"
#include "scan.h"

struct named_path {
    struct slice text; // from "./" on if it lies below the working directory; otherwise as given
    bool is_below;
    bool is_directory;
    struct pool pool;
};

static struct named_path path_of(const char *name) {
    struct named_path path = {.text = slice_of(name)};
    while (path.text.len > 1 && name[path.text.len - 1] == '/')
        path.text.len--;
    struct buffer text = {0};
    struct location location;
    struct stat status;
    location_find(&location, NULL, pool_copy(&path.pool, path.text).data);
    buffer_append_string(&text, "./");
    location_append_plain_path(&location, &text);
    location_free(&location);
    const struct slice plain = slice_from(buffer_slice(&text), strlen("./"));
    path.is_below = !slice_starts(plain, "/") && !slice_starts(plain, "../") &&
                    !slice_equal(plain, slice_of(".."));
    path.text = pool_copy(&path.pool, path.is_below ? buffer_slice(&text) : plain);
    path.is_directory = stat(name, &status) == 0 && S_ISDIR(status.st_mode);
    buffer_free(&text);
    return path;
}

// The path up to the end of its next name after `*at`, which is moved there; null after the last.
static const char *next_prefix(struct named_path *path, size_t *at) {
    while (*at < path->text.len) {
        const struct slice name = {path->text.data + *at, strcspn(path->text.data + *at, "/")};
        *at += name.len + 1;
        if (name.len > strlen("..") || strspn(name.data, ".") < name.len)
            return pool_copy(&path->pool, slice_range(path->text, 0, *at - 1)).data;
    }
    return NULL;
}

static size_t start_of_last_name(const struct named_path *path) {
    return scan_past_last(path->text, '/');
}

bool named_is_excluded(struct globs globs, const char *name) {
    struct named_path path = path_of(name);
    const struct root_forms root =
        path.is_below ? globs_root_forms(globs, ".", &path.pool) : (struct root_forms){0};
    // A walk of /home/build/project is not affected by --exclude=build.
    size_t at = path.is_directory && !path.is_below ? start_of_last_name(&path) : 0;
    bool is_excluded = false;
    for (const char *prefix; !is_excluded && (prefix = next_prefix(&path, &at)) != NULL;) {
        const struct glob *glob = globs_decide(
            globs, (struct glob_path){prefix, root, prefix + (path.is_below ? strlen("./") : 0)},
            at < path.text.len || path.is_directory);
        is_excluded = glob && !glob->includes;
    }
    pool_free(&path.pool);
    return is_excluded;
}

// One step of a walk. `prefix` has the path of the walk's root in its first `root_len` bytes.
static bool takes_step(const struct selection *selection, const char *prefix, size_t root_len,
                       struct git_facts *facts) {
    struct location place;
    struct stat parent;
    struct stat status;
    bool is_taken = true;
    if (location_find(&place, NULL, prefix) && fstat(place.directory, &parent) == 0 &&
        fstatat(place.directory, place.base, &status, AT_SYMLINK_NOFOLLOW) == 0) {
        is_taken =
            selection_takes(selection,
                            &(struct tree_entry){prefix, prefix, prefix + root_len, place.base,
                                                 status.st_mode, place.directory, &parent},
                            facts);
        if (selection->ignore && S_ISDIR(status.st_mode))
            ignore_enter(selection->ignore, place.directory, place.base);
    }
    location_free(&place);
    return is_taken;
}

// Outside the working directory, the walk is taken to start in the file's own.
static bool takes_path(struct named_selection *named, struct named_path *path,
                       struct git_facts *facts) {
    const struct walk_options *options = named->options;
    const size_t root_len = path->is_below ? strlen("./") : start_of_last_name(path);
    const char *root = pool_copy(&path->pool, slice_range(path->text, 0, root_len)).data;
    if (options->asks_git &&
        !(named->listing && strcmp(git_listing_root(named->listing), root) == 0)) {
        git_listing_free(named->listing);
        named->listing = git_listing_new(root, options->no_ignore);
    }
    const struct selection selection = {
        options->globs, globs_root_forms(options->globs, root, &path->pool), named->record,
        options->no_ignore || options->asks_git ? NULL : ignore_new(root), named->listing};
    bool is_taken = true;
    size_t at = root_len;
    for (const char *prefix; is_taken && (prefix = next_prefix(path, &at)) != NULL;)
        is_taken = takes_step(&selection, prefix, root_len, facts);
    ignore_free(selection.ignore);
    return is_taken;
}

bool named_is_taken(struct named_selection *named, const char *name, struct git_facts *facts) {
    struct named_path path = path_of(name);
    const bool is_taken =
        !named_is_excluded(named->options->globs, name) &&
        ((path.is_directory && !path.is_below) || takes_path(named, &path, facts));
    pool_free(&path.pool);
    return is_taken;
}
