// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Which entries of a tree a walk takes, and an account of those that it leaves.
#ifndef WALK_SELECTION_H
#define WALK_SELECTION_H

#include <stdint.h>

#include "walk/entries.h"
#include "walk/git-listing.h"
#include "walk/globs.h"
#include "walk/ignore.h"

struct walk_options {
    struct globs globs;
    bool no_ignore;
    bool asks_git;
};

// A count of the files that were passed over for one reason, with the names of the first few. All
// zeros is none.
struct tally {
    uintmax_t count;
    struct buffer names; // as a message shows them
};

void tally_add(struct tally *tally, const char *name);

// The reasons for passing something over that the user can be told of.
enum omission {
    OMITTED_IGNORED_FILE,
    OMITTED_IGNORED_DIRECTORY,
    OMITTED_REPOSITORY, // a nested one or a submodule; only with --git
    OMITTED_ABSENT,     // from a sparse checkout; only with --git
    OMITTED_LINK,
    OMITTED_OWN, // the script, or a file that it reads
    OMITTED_BACKUP,
    OMITTED_SAVED_DIFF, // of an earlier run; once edited, it would restore the wrong text
    OMITTED_BINARY,     // or seeming so; the script cannot fire in it, or nobody has looked
    // In the rest it can. From OMITTED_CONTROL on they are text, so there is a warning.
    OMITTED_BINARY_MATCH,
    OMITTED_CONTROL,   // only a control character other than NUL makes it seem binary
    OMITTED_UTF16,     // it is text only with --text
    OMITTED_TEMPORARY, // another sed may be writing it
    OMISSION_COUNT,
};

// What the walks of one run have in common. All zeros at first.
struct walk_record {
    struct entry_set visited; // no directory is entered twice
    // Left out by directory and name, which outlast a replacement of the file: the operands, which
    // get their own turn, and the files that the run makes.
    struct entry_set skipped_names;
    struct tally omitted[OMISSION_COUNT]; // the job adds the files that it judges by reading
    bool *used_includes; // one for each glob, see globs_mark_used; null until a file is taken
};

void walk_record_free(struct walk_record *record);

struct selection {
    struct globs globs;
    struct root_forms root;
    struct walk_record *record;
    struct ignore *ignore;             // or null; the walk moves it up and down
    const struct git_listing *listing; // or null
};

struct tree_entry {
    const char *path;
    const char *shown_path; // without the ./ of a walk that has no operand
    const char *inner_path; // the part below the root
    const char *name;
    mode_t type; // for S_ISDIR and the like
    int parent;  // open
    const struct stat *parent_status;
};

// Ask once for each entry, since those that are left are counted. Sets `facts`.
bool selection_takes(const struct selection *selection, const struct tree_entry *entry,
                     struct git_facts *facts);

#endif
