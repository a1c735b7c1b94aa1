// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/entries.h"

#include <stdint.h>

static struct buffer key_of(const struct stat *directory, const char *name) {
    const uintmax_t identity[] = {(uintmax_t)directory->st_dev, (uintmax_t)directory->st_ino};
    struct buffer key = {0};
    buffer_append(&key, (struct slice){(const char *)identity, sizeof identity});
    buffer_append_string(&key, name);
    return key;
}

bool entry_set_has(const struct entry_set *set, const struct stat *directory, const char *name) {
    struct buffer key = key_of(directory, name);
    const bool is_there = slice_map_find(&set->keys, buffer_slice(&key)) != NULL;
    buffer_free(&key);
    return is_there;
}

bool entry_set_add(struct entry_set *set, const struct stat *directory, const char *name) {
    struct buffer key = key_of(directory, name);
    bool *was_added = slice_map_add(&set->keys, buffer_slice(&key), sizeof *was_added);
    const bool is_new = !*was_added;
    *was_added = true;
    buffer_free(&key);
    return is_new;
}
