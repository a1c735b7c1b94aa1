// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A table of replacements, from --arg-table or from the flag C of s. It never changes once it has
// been indexed.
#ifndef SCRIPT_TABLE_H
#define SCRIPT_TABLE_H

#include "word-set.h"

struct table {
    struct slice name; // empty for the flag C
    size_t count;
    struct slice *keys;   // valid text, and not empty
    struct slice *values; // padded
    size_t longest_value;
    const struct word_set *index[2]; // of the keys: as they are, and in any case
};

// An empty one with room for so many pairs.
struct table *table_new(size_t room, struct pool *pool);

void table_add(struct table *table, struct slice key, struct slice value);
void table_index(struct table *table, struct pool *pool);

// The value of the first such key; its `data` is null if there is none. With `in_any_case`, one
// that differs in case will do if there is no other.
struct slice table_look_up(const struct table *table, struct slice key, bool in_any_case);

#endif
