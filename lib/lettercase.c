// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lettercase.h"

static size_t convert(struct slice character, char *target, bool is_upper) {
    const wint_t code = char_code(character);
    wint_t cases[CASE_VARIANTS] = {code, code, code};
    if (code != WEOF)
        char_case_variants(code, cases);
    const wint_t result = cases[is_upper ? 1 : 2];
    const size_t len = result == code ? 0 : char_encode(result, target);
    if (len == 0)
        memcpy(target, character.data, character.len);
    return len > 0 ? len : character.len;
}

static size_t to_upper(void *context, struct slice character, char *target) {
    (void)context;
    return convert(character, target, true);
}

static size_t to_lower(void *context, struct slice character, char *target) {
    (void)context;
    return convert(character, target, false);
}

struct char_map *case_map_new(enum letter_case letter_case) {
    return char_map_new(letter_case == CASE_UPPER ? to_upper : to_lower, NULL);
}

void case_tables_free(struct case_tables *tables) {
    char_map_free(tables->maps[CASE_UPPER]);
    char_map_free(tables->maps[CASE_LOWER]);
}
