// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "char-map.h"

#include <stdlib.h>

#include "memory-use.h"
#include "minmax.h"
#include "scan.h"
#include "xalloc.h"

enum { ROW_SIZE = (UCHAR_MAX + 1) * sizeof(struct mapped_char) };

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
    memory_claim(sizeof(struct char_map)); // a script may have thousands of y commands
    struct char_map *map = xcalloc(1, sizeof *map);
    map->convert = converter;
    map->context = context;
    map->first_wide = locale.encoding == ENCODING_BYTES ? 0x100 : 0x80;
    map->is_bytewise = locale.encoding != ENCODING_OTHER;
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        char result[MB_LEN_MAX];
        const char character[PADDING] = {(char)byte};
        map->is_bytewise &=
            convert(map, (struct slice){character, 1}, result, &map->singles[byte]) == 1;
        map->bytes[byte] = (unsigned char)result[0];
        map->rows[byte] = byte < map->first_wide ? &map->singles[byte] : NULL;
    }
    return map;
}

static void free_row(struct mapped_char *row) {
    if (row)
        memory_release(ROW_SIZE);
    free(row);
}

void char_map_free(struct char_map *map) {
    if (!map)
        return;
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        if (byte >= map->first_wide)
            free_row(map->rows[byte]);
        free_row(map->rows_by_code[byte]);
    }
    memory_release(sizeof *map);
    free(map);
}

static struct mapped_char *entry_in(struct mapped_char **row, unsigned char column) {
    if (!*row) {
        memory_claim(ROW_SIZE);
        *row = xzalloc(ROW_SIZE);
    }
    return &(*row)[column];
}

// Where the answer for the first character of `text` belongs. Null for a kind of character whose
// answers are not kept, such as an invalid byte.
static struct mapped_char *entry_for(struct char_map *map, struct slice text,
                                     struct character character) {
    const unsigned char first = (unsigned char)text.data[0];
    if (character.len == 3 && locale.encoding == ENCODING_UTF8)
        return entry_in(&map->rows_by_code[character.code >> CHAR_BIT],
                        (unsigned char)character.code);
    if (character.len == 2 && first >= map->first_wide)
        return entry_in(&map->rows[first], (unsigned char)text.data[1]);
    return character.len == 1 && first < map->first_wide ? &map->singles[first] : NULL;
}

struct char_step char_map_step_slowly(struct char_map *map, struct slice text, char *target) {
    const struct character character =
        locale.encoding == ENCODING_UTF8 ? utf8_decode(text) : char_decode(text);
    struct mapped_char *entry = entry_for(map, text, character);
    if (!entry || entry->len == 0)
        return (struct char_step){character.len,
                                  convert(map, slice_range(text, 0, character.len), target, entry)};
    memcpy(target, entry, sizeof *entry);
    return (struct char_step){character.len, entry->len};
}

// Replaces the characters that start before `text[len]`, which has to be part of the text, up to
// the first whose answer is not known. This is for multibyte locales, where the top bit of a byte
// says whether it starts a wide character.
static inline struct char_step map_known(const struct char_map *map, const char *text, size_t len,
                                         char *target) {
    struct char_step done = {0};
    while (done.taken < len) {
        const char *next = text + done.taken;
        const struct char_step step =
            char_map_step_known(map, next, (unsigned char)*next >> 7, target + done.written);
        if (step.written == 0)
            break;
        done.taken += step.taken;
        done.written += step.written;
    }
    return done;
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
            struct char_step step =
                map_known(map, text.data + at, MIN(end, text.len - 1) - at, target);
            if (step.taken == 0)
                step = char_map_step_slowly(map, slice_from(text, at), target);
            at += step.taken;
            target += step.written;
        }
        out->len = (size_t)(target - out->data);
    }
}
