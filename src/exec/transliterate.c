// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/transliterate.h"

#include <limits.h>
#include <stdlib.h>

#include "xalloc.h"

struct char_map {
    bool bytewise; // `bytes` alone does the job
    unsigned char bytes[UCHAR_MAX + 1];
    bool special[UCHAR_MAX + 1]; // the character that starts with this byte has to be looked up
    size_t mask;
    const struct pair *slots[]; // a hash table
};

static size_t slot_of(const struct char_map *map, struct slice character) {
    uint32_t hash = 0;
    for (size_t i = 0; i < character.len; i++)
        hash = hash * 67 + (unsigned char)character.data[i];
    size_t slot = hash & map->mask;
    while (map->slots[slot] && !slice_equal(map->slots[slot]->from, character))
        slot = (slot + 1) & map->mask;
    return slot;
}

static void add_pair(struct char_map *map, const struct pair *pair) {
    const unsigned char first = (unsigned char)pair->from.data[0];
    const struct pair **slot = &map->slots[slot_of(map, pair->from)];
    // GNU oddity: of two pairs for one character, the last counts in a single-byte locale and the
    // first in any other.
    if (*slot && locale.encoding != ENCODING_BYTES)
        return;
    *slot = pair;
    if (pair->to.len == 1 && (first < 0x80 || locale.encoding == ENCODING_BYTES)) {
        map->bytes[first] = (unsigned char)pair->to.data[0];
    } else {
        map->special[first] = true;
        map->bytewise = false;
    }
}

struct char_map *char_map_new(const struct transliteration *transliteration) {
    size_t size = 1;
    while (size <= 4 * transliteration->count)
        size *= 2;
    struct char_map *map = xzalloc(sizeof *map + size * sizeof(const struct pair *));
    map->mask = size - 1;
    map->bytewise = locale.encoding != ENCODING_OTHER;
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        map->bytes[byte] = (unsigned char)byte;
    for (size_t i = 0; i < transliteration->count; i++)
        add_pair(map, &transliteration->pairs[i]);

    // Where a byte within a character could be taken for one of the pairs, go by characters.
    bool by_character = locale.encoding == ENCODING_OTHER;
    for (unsigned byte = 0x80; byte < 0xc0; byte++)
        by_character |= map->special[byte];
    if (by_character)
        memset(map->special + 0x80, true, 0x80);
    return map;
}

void char_map_free(struct char_map *map) {
    free(map);
}

static void map_characters(const struct char_map *map, struct slice text, struct buffer *out) {
    for (size_t at = 0; at < text.len;) {
        char *target = buffer_reserve(out, text.len - at);
        for (; at < text.len && !map->special[(unsigned char)text.data[at]]; at++)
            *target++ = (char)map->bytes[(unsigned char)text.data[at]];
        out->len = (size_t)(target - out->data);
        if (at < text.len) {
            const struct slice character = char_at(text, at);
            const struct pair *pair = map->slots[slot_of(map, character)];
            buffer_append_padded(out, pair ? pair->to : character);
            at += character.len;
        }
    }
}

void transliterate(const struct char_map *map, struct slice text, struct buffer *out) {
    if (map->bytewise) {
        scan_translate(text, map->bytes, buffer_reserve(out, text.len));
        out->len += text.len;
    } else {
        map_characters(map, text, out);
    }
}
