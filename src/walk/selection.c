// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/selection.h"

#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "xalloc.h"

enum { MOST_NAMES = 10 };

void tally_add(struct tally *tally, const char *name) {
    if (++tally->count > MOST_NAMES + 1)
        return;
    buffer_append_string(&tally->names, tally->count > 1 ? ", " : "");
    diag_append_name(&tally->names, tally->count > MOST_NAMES ? "..." : name);
}

static bool is_version_control(const struct tree_entry *entry) {
    static const char *const names[] = {".bzr", ".hg", ".jj", ".pijul", ".sl",
                                        ".svn", "CVS", "RCS", "SCCS",   "_darcs"};
    for (size_t i = 0; S_ISDIR(entry->type) && i < sizeof names / sizeof *names; i++)
        if (strcmp(entry->name, names[i]) == 0)
            return true;
    return strcmp(entry->name, ".git") == 0; // in a submodule it is a file
}

static bool is_empty_directory(const struct tree_entry *entry) {
    const int fd = file_open(entry->parent, entry->name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW, 0);
    DIR *directory = fd >= 0 ? fdopendir(fd) : NULL;
    if (!directory) {
        if (fd >= 0)
            close(fd);
        return false;
    }
    const struct dirent *found;
    do
        found = readdir(directory);
    while (found && (strcmp(found->d_name, ".") == 0 || strcmp(found->d_name, "..") == 0));
    closedir(directory);
    return !found;
}

// An entry that is an operand as well, or an output of the run, is not missed.
static void omit(struct walk_record *record, const struct tree_entry *entry, enum omission reason) {
    if (!entry_set_has(&record->skipped_names, entry->parent_status, entry->name))
        tally_add(&record->omitted[reason], entry->shown_path);
}

// git does not mention an empty directory either, but nothing is missed there.
static void count_ignored(struct walk_record *record, const struct tree_entry *entry) {
    if (!S_ISDIR(entry->type) || !is_empty_directory(entry))
        omit(record, entry,
             S_ISDIR(entry->type) ? OMITTED_IGNORED_DIRECTORY : OMITTED_IGNORED_FILE);
}

static bool git_takes(struct walk_record *record, const struct tree_entry *entry,
                      struct git_facts facts) {
    // Going into a directory that git could not read brings out the error.
    if (S_ISDIR(entry->type) ? facts.has_files || facts.may_be_unread : facts.is_named)
        return true;
    if (facts.is_named)
        omit(record, entry, OMITTED_REPOSITORY);
    else
        count_ignored(record, entry);
    return false;
}

bool selection_takes(const struct selection *selection, const struct tree_entry *entry,
                     struct git_facts *facts) {
    if (!S_ISREG(entry->type) && !S_ISDIR(entry->type) && !S_ISLNK(entry->type))
        return false;
    struct walk_record *record = selection->record;
    const struct glob_path path = {entry->path, selection->root, entry->inner_path};
    *facts = selection->listing ? git_listing_find(selection->listing, entry->inner_path)
                                : (struct git_facts){0};
    if ((!facts->is_tracked && is_version_control(entry)) ||
        !globs_allow(selection->globs, path, S_ISDIR(entry->type)) ||
        (selection->listing && !git_takes(record, entry, *facts)))
        return false;
    if (selection->ignore && ignore_matches(selection->ignore, entry->name, S_ISDIR(entry->type))) {
        count_ignored(record, entry);
        return false;
    }
    if (S_ISLNK(entry->type)) {
        omit(record, entry, OMITTED_LINK);
        return false;
    }
    if (!S_ISDIR(entry->type)) {
        if (!record->used_includes)
            record->used_includes = xcalloc(selection->globs.count + 1, sizeof(bool));
        globs_mark_used(selection->globs, path, record->used_includes);
    }
    return true;
}

void walk_record_free(struct walk_record *record) {
    slice_map_free(&record->visited.keys);
    slice_map_free(&record->skipped_names.keys);
    for (size_t i = 0; i < OMISSION_COUNT; i++)
        buffer_free(&record->omitted[i].names);
    free(record->used_includes);
}
