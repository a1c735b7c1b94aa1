// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lettercase.h"

size_t case_convert(enum letter_case letter_case, struct slice character, char *target) {
    wint_t cases[CASE_VARIANTS];
    char_case_variants(char_code(character), cases);
    const wint_t result = cases[letter_case == CASE_UPPER ? 1 : 2];
    const size_t len = result == cases[0] ? 0 : char_encode(result, target);
    if (len == 0)
        memcpy(target, character.data, character.len);
    return len > 0 ? len : character.len;
}

static size_t convert(void *letter_case, struct slice character, char *target) {
    return case_convert(*(enum letter_case *)letter_case, character, target);
}

struct char_map *case_map_new(enum letter_case letter_case) {
    static enum letter_case contexts[] = {CASE_KEEP, CASE_UPPER, CASE_LOWER}; // outlive the map
    return char_map_new(convert, &contexts[letter_case]);
}

void case_tables_free(struct case_tables *tables) {
    char_map_free(tables->maps[CASE_UPPER]);
    char_map_free(tables->maps[CASE_LOWER]);
}
