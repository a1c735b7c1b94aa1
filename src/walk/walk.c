// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/walk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fts_.h"
#include "walk/ignore.h"
#include "xalloc.h"

struct walk {
    const struct walk_options *options;
    struct walk_record *record;
    const char *root;
    bool hides_root;
    size_t outer_names;                 // of the root
    FTS *fts;                           // null after the end
    struct ignore *ignore;              // or null
    struct walked_directory *directory; // the one that fts is in, once a file has needed it
};

static int compare_names(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

struct walk *walk_new(const char *root, const struct walk_options *options,
                      struct walk_record *record) {
    struct walk *walk = xmalloc(sizeof *walk);
    *walk = (struct walk){options, record, root ? root : ".", .hides_root = !root};
    walk->outer_names = globs_outer_names(walk->root);
    // Sorting has fts read all of a directory before any file in it is edited.
    walk->fts = fts_open((char *[]){(char *)walk->root, NULL},
                         FTS_PHYSICAL | FTS_COMFOLLOW | FTS_CWDFD | FTS_NOSTAT | FTS_DEFER_STAT |
                             FTS_TIGHT_CYCLE_CHECK,
                         compare_names);
    if (!walk->fts)
        xalloc_die();
    walk->ignore = options->no_ignore ? NULL : ignore_new(walk->root);
    return walk;
}

static const char *path_of(const struct walk *walk, const FTSENT *entry) {
    return entry->fts_path + (walk->hides_root && entry->fts_level > 0 ? strlen("./") : 0);
}

static struct glob_path glob_path_of(const struct walk *walk, const FTSENT *entry) {
    return (struct glob_path){entry->fts_path, walk->outer_names};
}

static bool is_version_control(const char *name, bool is_directory) {
    static const char *const names[] = {".bzr", ".hg", ".jj", ".pijul", ".sl",
                                        ".svn", "CVS", "RCS", "SCCS",   "_darcs"};
    for (size_t i = 0; is_directory && i < sizeof names / sizeof *names; i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return strcmp(name, ".git") == 0; // in a submodule it is a file
}

// The count to which an entry that is left out belongs, or null if it is taken.
static uintmax_t *find_omission(const struct walk *walk, const FTSENT *entry, bool is_directory) {
    struct walk_record *record = walk->record;
    if (!walk->ignore || !ignore_matches(walk->ignore, entry->fts_name, is_directory))
        return NULL;
    return is_directory ? &record->ignored_directories : &record->ignored_files;
}

static bool is_wanted(const struct walk *walk, const FTSENT *entry, bool is_directory) {
    if (entry->fts_level == 0)
        return true;
    if (is_version_control(entry->fts_name, is_directory) ||
        !globs_allow(walk->options->globs, glob_path_of(walk, entry), is_directory))
        return false;
    uintmax_t *count = find_omission(walk, entry, is_directory);
    if (count &&
        !entry_set_has(&walk->record->spared, entry->fts_parent->fts_statp, entry->fts_name))
        ++*count;
    return !count;
}

static void change_directory(struct walk *walk) {
    walked_directory_release(walk->directory);
    walk->directory = NULL;
}

// fts_number says whether the rules have been read.
static void enter(struct walk *walk, FTSENT *entry) {
    change_directory(walk);
    if (!is_wanted(walk, entry, true) ||
        !entry_set_add(&walk->record->visited, entry->fts_statp, ".")) {
        fts_set(walk->fts, entry, FTS_SKIP);
    } else if (walk->ignore && entry->fts_level > 0) {
        ignore_enter(walk->ignore, walk->fts->fts_cwd_fd, entry->fts_name);
        entry->fts_number = true;
    }
}

static void leave(struct walk *walk, FTSENT *entry) {
    change_directory(walk);
    if (entry->fts_number)
        ignore_leave(walk->ignore);
    entry->fts_number = false;
}

// The directory's listing has usually told the type.
static bool is_regular(const struct walk *walk, const FTSENT *entry) {
    struct stat status;
    if (entry->fts_statp->st_mode & S_IFMT)
        return S_ISREG(entry->fts_statp->st_mode);
    return fstatat(walk->fts->fts_cwd_fd, entry->fts_name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
           S_ISREG(status.st_mode);
}

static struct walked_file take(struct walk *walk, const FTSENT *entry) {
    char *path = xstrdup(path_of(walk, entry));
    if (!walk->directory) {
        const int fd = fcntl(walk->fts->fts_cwd_fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        if (fd < 0)
            return (struct walked_file){path, .error = errno};
        walk->directory = xmalloc(sizeof *walk->directory);
        *walk->directory = (struct walked_directory){fd, *entry->fts_parent->fts_statp, 1};
    }
    walk->directory->users++;
    return (struct walked_file){path, walk->directory, 0};
}

static void credit_globs(const struct walk *walk, const FTSENT *entry) {
    const struct globs globs = walk->options->globs;
    if (!walk->record->useful_globs)
        walk->record->useful_globs = xcalloc(globs.count + 1, sizeof(bool));
    globs_credit(globs, glob_path_of(walk, entry), walk->record->useful_globs);
}

// Returns whether that gave a `file`.
static bool visit(struct walk *walk, FTSENT *entry, struct walked_file *file) {
    if (entry->fts_info == FTS_D) {
        enter(walk, entry);
    } else if (entry->fts_info == FTS_DP) {
        leave(walk, entry);
    } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR ||
               entry->fts_info == FTS_NS) {
        leave(walk, entry);
        if (entry->fts_info == FTS_NS && !is_wanted(walk, entry, false))
            return false;
        *file = (struct walked_file){xstrdup(path_of(walk, entry)), .error = entry->fts_errno};
        return true;
    } else if (entry->fts_level > 0 && is_regular(walk, entry) && is_wanted(walk, entry, false)) {
        credit_globs(walk, entry);
        *file = take(walk, entry);
        return true;
    }
    return false;
}

static void close_tree(struct walk *walk) {
    // Nothing was written through its descriptors, so closing them has nothing to report.
    if (walk->fts)
        (void)!fts_close(walk->fts); // for gcc, a cast alone does not ignore a result
    walk->fts = NULL;
}

bool walk_next(struct walk *walk, struct walked_file *file) {
    if (!walk->fts)
        return false;
    for (FTSENT *entry; (errno = 0, entry = fts_read(walk->fts)) != NULL;)
        if (visit(walk, entry, file))
            return true;
    const int error = errno;
    close_tree(walk);
    if (error != 0)
        *file = (struct walked_file){xstrdup(walk->root), .error = error};
    return error != 0;
}

void walk_free(struct walk *walk) {
    if (!walk)
        return;
    close_tree(walk);
    change_directory(walk);
    ignore_free(walk->ignore);
    free(walk);
}

void walk_record_free(struct walk_record *record) {
    entry_set_free(&record->visited);
    entry_set_free(&record->spared);
    free(record->useful_globs);
}

void walked_directory_release(struct walked_directory *directory) {
    if (!directory || --directory->users > 0)
        return;
    close(directory->fd);
    free(directory);
}
