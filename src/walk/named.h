// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The tests of a walk, for a file or directory that was named instead. Each directory on the way to
// it has to pass them too: from the working directory, or for a file outside that, from the top of
// its repository.
#ifndef WALK_NAMED_H
#define WALK_NAMED_H

#include "walk/selection.h"

// Set the first two members and zero the rest.
struct named_selection {
    const struct walk_options *options;
    struct walk_record *record;
    // For the latest directory that such a way has started from.
    const char *root;
    struct git_listing *listing;
    struct ignore *ignore;
    struct root_forms root_forms;
    struct pool pool;
};

// Whether a walk would come to it and take it, as far as names say. Sets `facts`. What does not
// exist is taken, so that there is an error. Without `facts`, only --exclude is asked.
bool named_is_taken(struct named_selection *named, const char *name, struct git_facts *facts);

void named_selection_free(struct named_selection *named);

#endif
