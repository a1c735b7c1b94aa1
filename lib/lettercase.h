// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Conversion to upper and lower case in the user's locale.
#ifndef LETTERCASE_H
#define LETTERCASE_H

#include "char-map.h"

enum letter_case { CASE_KEEP, CASE_UPPER, CASE_LOWER };

// Writes one character in that case, and returns its length.
size_t case_convert(enum letter_case letter_case, struct slice character, char *target);

// What libc has answered so far, for each case. All zeros is empty.
struct case_tables {
    struct char_map *maps[CASE_LOWER + 1];
};

void case_tables_free(struct case_tables *tables);

struct char_map *case_map_new(enum letter_case letter_case);

// For CASE_UPPER or CASE_LOWER. Bytes that are not letters, valid or not, stay as they are.
static inline struct char_map *case_map(struct case_tables *tables, enum letter_case letter_case) {
    struct char_map **map = &tables->maps[letter_case];
    return *map ? *map : (*map = case_map_new(letter_case));
}

#endif
