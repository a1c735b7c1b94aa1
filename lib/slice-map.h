// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A hash table from byte strings to values of any type, which it holds itself.
#ifndef SLICE_MAP_H
#define SLICE_MAP_H

#include "pool.h"

// All zeros is empty.
struct slice_map {
    struct hash_table *table;
    struct pool pool;
};

// Null if the key is not there.
void *slice_map_find(const struct slice_map *map, struct slice key);

// The same, but a key that is new is copied, and gets `size` bytes of zeros for its value.
void *slice_map_add(struct slice_map *map, struct slice key, size_t size);

void slice_map_free(struct slice_map *map);

#endif
