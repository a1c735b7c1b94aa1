// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/walk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "edit/location.h"
#include "fts_.h"
#include "xalloc.h"

struct walk {
    struct selection selection;
    const char *root;
    bool hides_root;
    size_t root_len;                    // in the paths below it, with the slash
    FTS *fts;                           // null after the end
    struct walked_directory *directory; // the one that fts is in, once a file has needed it
    struct git_facts facts;             // of the latest entry
    struct pool pool;
    const char *resume_after; // see `resume`; or null
};

static int compare_names(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static void open_tree(struct walk *walk, bool reads_ignore_files) {
    // Sorting has fts read all of a directory before any file in it is edited.
    walk->fts = fts_open((char *[]){(char *)walk->root, NULL},
                         FTS_PHYSICAL | FTS_COMFOLLOW | FTS_CWDFD | FTS_NOSTAT | FTS_DEFER_STAT |
                             FTS_TIGHT_CYCLE_CHECK,
                         compare_names);
    if (!walk->fts)
        xalloc_die();
    ignore_free(walk->selection.ignore);
    walk->selection.ignore = reads_ignore_files ? ignore_new(walk->root) : NULL;
}

struct walk *walk_new(const char *root, const struct walk_options *options,
                      const struct git_listing *listing, struct walk_record *record) {
    struct walk *walk = xmalloc(sizeof *walk);
    *walk = (struct walk){.root = root ? root : ".", .hides_root = !root};
    walk->selection = (struct selection){options->globs,
                                         globs_root_forms(options->globs, walk->root, &walk->pool),
                                         record, .listing = listing};
    open_tree(walk, !options->no_ignore && !listing);
    return walk;
}

// Whether the walk is on its way back down to where it resumes.
static bool leads_to_resumption(const struct walk *walk, const FTSENT *entry) {
    const char *rest = walk->resume_after ? path_below(walk->resume_after, entry->fts_path) : NULL;
    return walk->resume_after && (entry->fts_level == 0 || (rest && *rest));
}

// Whether the entry was dealt with before the walk resumed. Paths are compared name by name,
// so a slash counts as less than any other byte: a/z comes before a-b.
static bool is_done(const struct walk *walk, const FTSENT *entry) {
    if (!walk->resume_after || leads_to_resumption(walk, entry))
        return false;
    const unsigned char *path = (const unsigned char *)entry->fts_path;
    const unsigned char *last = (const unsigned char *)walk->resume_after;
    for (; *path && *path == *last; last++)
        path++;
    return (*path == '/' ? 0 : *path) <= (*last == '/' ? 0 : *last);
}

static const char *path_of(const struct walk *walk, const FTSENT *entry) {
    return entry->fts_path + (walk->hides_root && entry->fts_level > 0 ? strlen("./") : 0);
}

static bool is_wanted(struct walk *walk, const FTSENT *entry, mode_t type) {
    return entry->fts_level == 0 ||
           selection_takes(&walk->selection,
                           &(struct tree_entry){entry->fts_path, path_of(walk, entry),
                                                entry->fts_path + walk->root_len, entry->fts_name,
                                                type, walk->fts->fts_cwd_fd,
                                                entry->fts_parent->fts_statp},
                           &walk->facts);
}

static void change_directory(struct walk *walk) {
    walked_directory_release(walk->directory);
    walk->directory = NULL;
}

// fts_number says whether the rules have been read.
static void enter(struct walk *walk, FTSENT *entry) {
    change_directory(walk);
    if (entry->fts_level == 0)
        walk->root_len = entry->fts_pathlen + (entry->fts_path[entry->fts_pathlen - 1] != '/');
    if (!leads_to_resumption(walk, entry) &&
        (!is_wanted(walk, entry, S_IFDIR) ||
         !entry_set_add(&walk->selection.record->visited, entry->fts_statp, "."))) {
        fts_set(walk->fts, entry, FTS_SKIP);
    } else if (walk->selection.ignore && entry->fts_level > 0) {
        ignore_enter(walk->selection.ignore, walk->fts->fts_cwd_fd, entry->fts_name);
        entry->fts_number = true;
    }
}

static void leave(struct walk *walk, FTSENT *entry) {
    change_directory(walk);
    if (entry->fts_number)
        ignore_leave(walk->selection.ignore);
    entry->fts_number = false;
}

// The directory's listing has usually told it. If nothing does, opening the file will say why.
static mode_t type_of(const struct walk *walk, const FTSENT *entry) {
    struct stat status;
    if (entry->fts_statp->st_mode & S_IFMT)
        return entry->fts_statp->st_mode;
    return fstatat(walk->fts->fts_cwd_fd, entry->fts_name, &status, AT_SYMLINK_NOFOLLOW) == 0
               ? status.st_mode
               : S_IFREG;
}

static struct walked_directory *directory_new(int fd, const struct stat *status) {
    return xmemdup(&(struct walked_directory){fd, *status, 1}, sizeof(struct walked_directory));
}

struct operand walk_adopt(const char *path, struct git_facts facts) {
    struct location location;
    struct stat status;
    if (location_find(&location, NULL, path) && fstat(location.directory, &status) == 0)
        return (struct operand){location.path, directory_new(location.directory, &status),
                                .facts = facts, .was_named = true};
    const int error = errno;
    location_free(&location);
    return (struct operand){xstrdup(path), .error = error};
}

static struct operand take(struct walk *walk, const FTSENT *entry) {
    char *path = xstrdup(path_of(walk, entry));
    if (!walk->directory) {
        const int fd = fcntl(walk->fts->fts_cwd_fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        if (fd < 0)
            return (struct operand){path, .error = errno};
        walk->directory = directory_new(fd, entry->fts_parent->fts_statp);
    }
    walk->directory->users++;
    return (struct operand){path, walk->directory, .facts = walk->facts};
}

// Returns whether that gave a `file`.
static bool visit(struct walk *walk, FTSENT *entry, struct operand *file) {
    if (is_done(walk, entry)) {
        fts_set(walk->fts, entry, FTS_SKIP);
    } else if (entry->fts_info == FTS_D) {
        enter(walk, entry);
    } else if (entry->fts_info == FTS_DP) {
        leave(walk, entry);
    } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR ||
               entry->fts_info == FTS_NS) {
        leave(walk, entry);
        if (entry->fts_info == FTS_NS && !is_wanted(walk, entry, S_IFREG))
            return false;
        *file = (struct operand){xstrdup(path_of(walk, entry)), .error = entry->fts_errno};
        return true;
    } else if (entry->fts_level > 0 && entry->fts_info != FTS_DC &&
               is_wanted(walk, entry, type_of(walk, entry))) {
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

// fts gives up if it cannot get back out of a directory, as when that has been moved. So the walk
// starts again from the root, and passes over everything up to the end of that directory.
static struct operand resume(struct walk *walk, int error) {
    const FTSENT *lost = walk->fts->fts_cur;
    const bool is_below_root = lost && lost->fts_level > 0;
    if (is_below_root)
        walk->resume_after =
            pool_copy(&walk->pool, (struct slice){walk->fts->fts_path, lost->fts_pathlen}).data;
    close_tree(walk);
    if (!is_below_root)
        return (struct operand){xstrdup(walk->root), .error = error};
    open_tree(walk, walk->selection.ignore != NULL);
    return (struct operand){xstrdup(walk->resume_after + (walk->hides_root ? strlen("./") : 0)),
                            .error = error};
}

bool walk_next(struct walk *walk, struct operand *file) {
    if (!walk->fts)
        return false;
    for (FTSENT *entry; (errno = 0, entry = fts_read(walk->fts)) != NULL;)
        if (visit(walk, entry, file))
            return true;
    if (errno == 0)
        return false;
    *file = resume(walk, errno);
    return true;
}

void walk_free(struct walk *walk) {
    if (!walk)
        return;
    close_tree(walk);
    change_directory(walk);
    ignore_free(walk->selection.ignore);
    pool_free(&walk->pool);
    free(walk);
}

void walked_directory_release(struct walked_directory *directory) {
    if (!directory || --directory->users > 0)
        return;
    close(directory->fd);
    free(directory);
}
