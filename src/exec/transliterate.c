// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/transliterate.h"

static size_t look_up(void *context, struct slice character, char *target) {
    const struct transliteration *transliteration = context;
    struct slice result = character;
    for (size_t i = 0; i < transliteration->count; i++) {
        const struct pair *pair = &transliteration->pairs[i];
        if (pair->from.data[0] != character.data[0] || !slice_equal(pair->from, character))
            continue;
        result = pair->to;
        // GNU oddity: of two pairs for one character, the last counts in a single-byte locale and
        // the first in any other.
        if (locale.encoding != ENCODING_BYTES)
            break;
    }
    memcpy(target, result.data, result.len);
    return result.len;
}

struct char_map *transliteration_map(const struct transliteration *transliteration) {
    return char_map_new(look_up, (void *)transliteration);
}
