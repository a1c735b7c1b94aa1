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
    size_t index = word_set_find(table->index[false], key);
    if (index == SIZE_MAX && in_any_case)
        index = word_set_find(table->index[true], key);
    return index == SIZE_MAX ? (struct slice){0} : table->values[index];
}
