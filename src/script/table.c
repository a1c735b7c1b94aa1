// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/table.h"

#include "minmax.h"

struct table *table_new(size_t room, struct pool *pool) {
    struct table *table = pool_alloc(pool, sizeof *table);
    table->keys = pool_alloc(pool, room * sizeof *table->keys);
    table->values = pool_alloc(pool, room * sizeof *table->values);
    return table;
}

void table_add(struct table *table, struct slice key, struct slice value) {
    table->keys[table->count] = key;
    table->values[table->count++] = value;
    table->longest_value = MAX(table->longest_value, value.len);
}

void table_index(struct table *table, struct pool *pool) {
    table->index[false] = word_set_new(table->keys, table->count, FOLD_NONE, true, pool);
    table->index[true] = word_set_new(table->keys, table->count, FOLD_BY_CAPITAL, true, pool);
}

struct slice table_look_up(const struct table *table, struct slice key, bool in_any_case) {
    struct word_match match = word_set_longest(table->index[false], key);
    if (match.len < key.len && in_any_case)
        match = word_set_longest(table->index[true], key);
    return match.len == key.len && key.len > 0 ? table->values[match.index] : (struct slice){0};
}
