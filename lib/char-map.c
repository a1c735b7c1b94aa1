// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "char-map.h"

#include <stdlib.h>

#include "minmax.h"
#include "scan.h"
#include "xalloc.h"

static size_t convert(const struct char_map *map, struct slice character, char *target,
                      struct mapped_char *entry) {
    const size_t len = map->convert(map->context, character, target);
    if (entry && len <= sizeof entry->bytes) {
        memcpy(entry->bytes, target, len);
        entry->len = (uint8_t)len;
    }
    return len;
}

struct char_map *char_map_new(char_converter *converter, void *context) {
    struct char_map *map = xcalloc(1, sizeof *map);
    map->convert = converter;
    map->context = context;
    map->first_wide = locale.encoding == ENCODING_BYTES ? 0x100 : 0x80;
    map->is_bytewise = locale.encoding != ENCODING_OTHER;
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        char result[MB_LEN_MAX];
        const char character[PADDING] = {(char)byte};
        map->is_bytewise &=
            convert(map, (struct slice){character, 1}, result, &map->entries[byte]) == 1;
        map->bytes[byte] = (unsigned char)result[0];
    }
    return map;
}

void char_map_free(struct char_map *map) {
    if (map)
        free(map->others);
    free(map);
}

struct char_step char_map_step_slowly(struct char_map *map, struct slice text, char *target) {
    const bool is_utf8 = locale.encoding == ENCODING_UTF8;
    const struct character character = is_utf8 ? utf8_decode(text) : char_decode(text);
    struct mapped_char *entry = NULL;
    if (is_utf8 && character.len == 2)
        entry = &map->entries[char_map_index(slice_at(text, 0), slice_at(text, 1))];
    if (character.len == (is_utf8 ? 3 : 2)) {
        if (!map->others)
            map->others = xcalloc(UINT16_MAX + 1, sizeof *map->others);
        entry = &map->others[is_utf8 ? character.code
                                     : (wint_t)(slice_at(text, 0) << 8 | slice_at(text, 1))];
    }
    if (!entry || entry->len == 0)
        return (struct char_step){character.len,
                                  convert(map, slice_range(text, 0, character.len), target, entry)};
    memcpy(target, entry, sizeof *entry);
    return (struct char_step){character.len, entry->len};
}

void char_map_append(struct char_map *map, struct slice text, struct buffer *out) {
    enum { STRETCH = 64 }; // a character may grow, so room is made for so many bytes at a time
    for (size_t at = 0; at < text.len;) {
        struct slice narrow = slice_from(text, at);
        if (locale.encoding != ENCODING_BYTES)
            narrow.len = map->is_bytewise ? scan_utf8_sequence(narrow) : 0;
        char *target = buffer_reserve(out, narrow.len + (size_t)STRETCH * MB_LEN_MAX);
        if (narrow.len > 0)
            scan_translate(narrow, map->bytes, target);
        target += narrow.len;
        at += narrow.len;
        // After a long stretch without one, another is likely to follow the next wide character.
        const size_t end = MIN(text.len, at + (narrow.len >= STRETCH / 8 ? 1 : STRETCH));
        while (at < end) {
            const struct char_step step = char_map_step(map, slice_from(text, at), target);
            at += step.taken;
            target += step.written;
        }
        out->len = (size_t)(target - out->data);
    }
}
