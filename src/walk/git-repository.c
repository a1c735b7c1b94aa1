// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/git-repository.h"

#include <stdlib.h>

#include "edit/location.h"
#include "io/file.h"

// Frees the answer, which is one line.
static const char *take_path(struct git_answer *answer, struct pool *pool) {
    answer->text.len -= answer->text.len > 0;
    const char *path = pool_copy(pool, buffer_slice(&answer->text)).data;
    git_answer_free(answer);
    return path;
}

// A hook may be given GIT_DIR alone and then change directory, which git would take for the top of
// the work tree. A search finds the true top.
static bool search_finds(const char *git_dir, struct pool *pool) {
    static const char *const arguments[] = {"rev-parse", "--absolute-git-dir", NULL};
    struct git_answer answer =
        git_try(&(struct git_place){.directory = "."}, arguments, slice_of(""));
    const char *path = take_path(&answer, pool);
    struct stat found;
    struct stat given;
    return answer.exit_status == 0 && stat(path, &found) == 0 &&
           (stat(git_dir, &given) != 0 || file_is_same(&found, &given));
}

static const char *ask_for_path(const char *option, struct pool *pool) {
    const char *const arguments[] = {"rev-parse", option, NULL};
    struct git_answer answer =
        git_ask(&(struct git_place){".", .inherits_repository = true}, arguments, slice_of(""));
    return take_path(&answer, pool);
}

static bool lies_in(const char *directory, const char *top) {
    char *path = realpath(directory, NULL);
    const bool is_inside = path && path_below(path, top);
    free(path);
    return is_inside;
}

static const char *make_variable(const char *name, const char *value, struct pool *pool) {
    struct buffer text = {0};
    buffer_printf(&text, "%s=%s", name, value);
    const char *variable = pool_copy(pool, buffer_slice(&text)).data;
    buffer_free(&text);
    return variable;
}

struct git_place git_place_of(const char *directory, struct pool *pool) {
    const char *git_dir = getenv("GIT_DIR");
    struct git_place place = {.directory = directory};
    if (!getenv("GIT_WORK_TREE") && (!git_dir || search_finds(git_dir, pool)))
        return place;
    const char *top = ask_for_path("--show-toplevel", pool);
    if (lies_in(directory, top)) {
        place.variables[0] =
            make_variable("GIT_DIR", ask_for_path("--absolute-git-dir", pool), pool);
        place.variables[1] = make_variable("GIT_WORK_TREE", top, pool);
    }
    return place;
}
