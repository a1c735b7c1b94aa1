// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/named.h"

#include <fcntl.h>
#include <stdlib.h>

#include "edit/location.h"
#include "scan.h"

// The path of a file as a walk would have it. Its first `root_len` bytes are the root, with a
// slash.
struct route {
    struct slice path;
    size_t root_len;
};

// Says from where the directories on the way to `path`, which lies outside the working directory
// `here`, are tested. Going up from the file, that is the first top of a repository or, if the user
// gave a relative path, the first directory that also holds `here`. Failing both, it is the file's
// own directory. Returns the length of that directory's path.
static size_t find_root(struct slice path, const char *here, bool is_relative, struct pool *pool) {
    for (size_t end = path.len + 1; end > 0;
         end = scan_past_last(slice_range(path, 0, end - 1), '/')) {
        const char *directory = pool_copy(pool, slice_range(path, 0, end - 1)).data;
        if (has_repository(AT_FDCWD, slice_of(directory)) ||
            (is_relative && path_below(here, directory)))
            return end;
    }
    return scan_past_last(path, '/');
}

static struct route route_to(const char *name, struct pool *pool) {
    const char *last = path_last_part(name);
    char *here = realpath(".", NULL);
    char *real = strlen(last) <= strlen("..") && !last[strspn(last, ".")]
                     ? realpath(name, NULL)
                     : path_resolve_directory(name);
    const char *rest = here && real ? path_below(real, here) : NULL;
    // The directory may be missing, as in a sparse checkout.
    struct route route = {pool_printf(pool, "./%s", rest ? rest + (*rest == '/') : name),
                          strlen("./")};
    if (here && real && !rest) {
        route.path = pool_copy(pool, slice_of(real));
        route.root_len = find_root(route.path, here, *name != '/', pool);
    }
    free(here);
    free(real);
    return route;
}

static void start_from(struct named_selection *named, const char *root, bool needs_rules) {
    const struct walk_options *options = named->options;
    if (named->root && strcmp(named->root, root) == 0)
        return;
    named_selection_free(named);
    named->root = pool_copy(&named->pool, slice_of(root)).data;
    named->root_forms = globs_root_forms(options->globs, root, &named->pool);
    named->listing = needs_rules && options->asks_git
                         ? git_listing_new(root, options->no_ignore, &(uintmax_t){0})
                         : NULL;
    named->ignore =
        needs_rules && !options->asks_git && !options->no_ignore ? ignore_new(root) : NULL;
}

// Takes the step to the name that starts at `at`, and then the later ones. Without `facts`, only
// the globs are asked.
static bool takes_rest(const struct selection *selection, struct route route, size_t at,
                       struct git_facts *facts) {
    if (at >= route.path.len)
        return true;
    const size_t end = at + scan_byte(slice_from(route.path, at), '/');
    struct pool pool = {0};
    const char *path = pool_copy(&pool, slice_range(route.path, 0, end)).data;
    struct location place;
    struct stat parent;
    struct stat status;
    const bool exists = location_find(&place, NULL, path) && fstat(place.directory, &parent) == 0 &&
                        fstatat(place.directory, place.base, &status, AT_SYMLINK_NOFOLLOW) == 0;
    const bool is_directory = exists ? S_ISDIR(status.st_mode) : end < route.path.len;
    const char *inner_path = path + route.root_len;
    const struct glob *glob = globs_decide(
        selection->globs, (struct glob_path){path, selection->root, inner_path}, is_directory);
    bool is_taken = !glob || glob->includes;
    if (is_taken && facts && exists)
        is_taken = selection_takes(selection,
                                   &(struct tree_entry){path, path, inner_path, place.base,
                                                        status.st_mode, place.directory, &parent},
                                   facts);
    else if (is_taken && selection->listing)
        is_taken = !git_listing_find(selection->listing, inner_path).is_absent;
    const bool enters = is_taken && selection->ignore && exists && is_directory;
    if (enters)
        ignore_enter(selection->ignore, place.directory, place.base);
    location_free(&place);
    pool_free(&pool);
    is_taken = is_taken && takes_rest(selection, route, end + 1, facts);
    if (enters)
        ignore_leave(selection->ignore);
    return is_taken;
}

bool named_is_taken(struct named_selection *named, const char *name, struct git_facts *facts) {
    struct pool pool = {0};
    const struct route route = route_to(name, &pool);
    bool is_taken = route.root_len >= route.path.len;
    if (!is_taken) {
        start_from(named, pool_copy(&pool, slice_range(route.path, 0, route.root_len)).data,
                   facts != NULL);
        is_taken = takes_rest(&(struct selection){named->options->globs, named->root_forms,
                                                  named->record, named->ignore, named->listing},
                              route, route.root_len, facts);
    }
    pool_free(&pool);
    return is_taken;
}

void named_selection_free(struct named_selection *named) {
    git_listing_free(named->listing);
    ignore_free(named->ignore);
    pool_free(&named->pool);
}
