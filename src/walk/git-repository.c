// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/git-repository.h"

#include <stdlib.h>

#include "edit/location.h"
#include "io/file.h"

static const char *rev_parse(struct git_place place, const char *option, struct pool *pool) {
    return git_value(&place, (const char *[]){"rev-parse", option, NULL}, pool);
}

// A hook may be given GIT_DIR alone and then change directory, which git would take for the top
// of the work tree. A search finds the true top.
static bool search_finds(const char *git_dir, struct pool *pool) {
    const char *path =
        rev_parse((struct git_place){".", .cleared = "GIT_DIR"}, "--absolute-git-dir", pool);
    struct stat found;
    struct stat given;
    return path && stat(path, &found) == 0 &&
           (stat(git_dir, &given) != 0 || file_is_same(&found, &given));
}

static bool lies_in(const char *directory, const char *top) {
    char *path = realpath(directory, NULL);
    const bool is_inside = path && path_below(path, top);
    free(path);
    return is_inside;
}

// Whether the operand lies in the work tree `top`, and not in another repository within that.
static bool belongs_to(const char *top, struct git_place isolated, struct pool *pool) {
    const char *own_top = rev_parse(isolated, "--show-toplevel", pool);
    return lies_in(isolated.directory, top) &&
           !(own_top && lies_in(own_top, top) && strcmp(own_top, top) != 0);
}

struct git_place git_place_of(const char *directory, struct pool *pool) {
    const char *git_dir = getenv("GIT_DIR");
    const bool is_explicit = getenv("GIT_WORK_TREE") || (git_dir && !search_finds(git_dir, pool));
    struct git_place place = {directory, .cleared = "GIT_DIR\nGIT_WORK_TREE"};
    if (!is_explicit && !git_dir && !getenv("GIT_INDEX_FILE") && !getenv("GIT_OBJECT_DIRECTORY") &&
        !getenv("GIT_COMMON_DIR"))
        return place;
    const struct git_place caller = {".", .cleared = is_explicit ? NULL : place.cleared};
    // Without any of the variables, git finds the operand's own repository.
    const struct git_place isolated = {directory,
                                       .cleared = rev_parse(caller, "--local-env-vars", pool)};
    const char *top = rev_parse(caller, "--show-toplevel", pool);
    const char *repository = is_explicit ? rev_parse(caller, "--absolute-git-dir", pool) : NULL;
    if (top ? !belongs_to(top, isolated, pool) : git_dir && !is_explicit)
        return isolated;
    if (top && repository) {
        place.variables[0] = pool_printf(pool, "GIT_DIR=%s", repository).data;
        place.variables[1] = pool_printf(pool, "GIT_WORK_TREE=%s", top).data;
    } else if (is_explicit) {
        place.cleared = NULL; // so that git says what is wrong with them
    }
    return place;
}
