// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/entries.h"

#include <stdlib.h>

#include "buffer.h"
#include "hash.h"
#include "xalloc.h"

struct entry {
    dev_t device;
    ino_t inode;
    const char *name;
};

static size_t hash_entry(const void *item, size_t buckets) {
    const struct entry *entry = item;
    return (slice_hash(slice_of(entry->name)) + (size_t)entry->inode) % buckets;
}

static bool are_same(const void *left, const void *right) {
    const struct entry *a = left;
    const struct entry *b = right;
    return a->device == b->device && a->inode == b->inode && strcmp(a->name, b->name) == 0;
}

bool entry_set_has(const struct entry_set *set, const struct stat *directory, const char *name) {
    return set->table &&
           hash_lookup(set->table, &(struct entry){directory->st_dev, directory->st_ino, name});
}

bool entry_set_add(struct entry_set *set, const struct stat *directory, const char *name) {
    if (entry_set_has(set, directory, name))
        return false;
    if (!set->table)
        set->table = hash_initialize(0, NULL, hash_entry, are_same, free);
    const size_t size = strlen(name) + 1;
    struct entry *entry = xmalloc(sizeof *entry + size);
    *entry = (struct entry){directory->st_dev, directory->st_ino, memcpy(entry + 1, name, size)};
    if (!set->table || !hash_insert(set->table, entry))
        xalloc_die();
    return true;
}

void entry_set_free(struct entry_set *set) {
    if (set->table)
        hash_free(set->table);
    set->table = NULL;
}
