// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "slice-map.h"

#include "hash.h"
#include "xalloc.h"

struct entry {
    struct slice key;
    max_align_t value[];
};

static size_t hash_entry(const void *entry, size_t buckets) {
    return slice_hash(((const struct entry *)entry)->key) % buckets;
}

static bool have_same_key(const void *a, const void *b) {
    return slice_equal(((const struct entry *)a)->key, ((const struct entry *)b)->key);
}

void *slice_map_find(const struct slice_map *map, struct slice key) {
    struct entry *entry = map->table ? hash_lookup(map->table, &(struct entry){key}) : NULL;
    return entry ? entry->value : NULL;
}

void *slice_map_add(struct slice_map *map, struct slice key, size_t size) {
    void *value = slice_map_find(map, key);
    if (value)
        return value;
    if (!map->table)
        map->table = hash_initialize(0, NULL, hash_entry, have_same_key, NULL);
    struct entry *entry = pool_alloc(&map->pool, sizeof *entry + size);
    entry->key = pool_copy(&map->pool, key);
    if (!map->table || !hash_insert(map->table, entry))
        xalloc_die();
    return entry->value;
}

void slice_map_free(struct slice_map *map) {
    if (map->table)
        hash_free(map->table);
    map->table = NULL;
    pool_free(&map->pool);
}
