// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A row is a pattern in which only single characters repeat, such as ^\([^,]*\),.*\1$. Most regexes
// in sed scripts are rows. Without their groups they are a plain list of items, which an engine can
// go through in a loop; the groups are then ranges of that list.
#ifndef MATCH_SYNTAX_ROW_H
#define MATCH_SYNTAX_ROW_H

#include "match/syntax/analysis.h"

enum { ROW_MOST_ITEMS = 48, ROW_MOST_GROUPS = 9 };

enum row_item_kind {
    ROW_CHARS,    // from `min` to `max` of the atom `node`
    ROW_OR_START, // one of it, or else the start of the text, as in (^|,); only the first item
    ROW_OR_END,   // one of it, or else the end of the text, as in (,|$)
    ROW_ANCHOR,   // `node`, which is no ^ or $ under the M flag
    ROW_BACKREF,  // the text of the items in `group` again
};

struct row_item {
    enum row_item_kind kind;
    const struct node *node;
    size_t min;
    size_t max; // SIZE_MAX for no limit
    struct span group;
};

struct row {
    struct row_item items[ROW_MOST_ITEMS];
    size_t count;
    struct span groups[ROW_MOST_GROUPS + 1]; // counted in items
};

// False if the pattern is no row, or too long for one.
bool row_of(const struct tree *tree, struct row *row);

// Whether it is a row without a choice or a back-reference. The first way to match that is the
// longest, so Perl and POSIX agree on it.
bool is_plain_row(const struct tree *tree);

#endif
