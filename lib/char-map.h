// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Replacing each character of a text by another, as y and \U do. A function says what each becomes.
// It is asked once for each character, and its answers are kept in tables.
#ifndef CHAR_MAP_H
#define CHAR_MAP_H

#include "chars.h"

// Writes at most MB_LEN_MAX bytes for `character`, which may be an invalid byte, and returns their
// number.
typedef size_t char_converter(void *context, struct slice character, char *target);

// An answer, ready to be copied whole. One that does not fit is not kept.
struct mapped_char {
    char bytes[3];
    uint8_t len; // 0 until it is known
};

struct char_map {
    char_converter *convert;
    void *context;
    unsigned first_wide; // no byte below this starts a longer character
    bool is_bytewise;    // each byte that is no part of a wide character becomes the one in `bytes`
    unsigned char bytes[UCHAR_MAX + 1];
    struct mapped_char singles[UCHAR_MAX + 1];
    // For each first byte, the answers by the second byte; null until such a character comes. The
    // row of a byte that stands alone is just its entry of `singles`.
    struct mapped_char *rows[UCHAR_MAX + 1];
    // The same for the three-byte characters of UTF-8, by the high and the low byte of their code.
    struct mapped_char *rows_by_code[UCHAR_MAX + 1];
};

struct char_map *char_map_new(char_converter *convert, void *context);
void char_map_free(struct char_map *map);

// Appends padded `text` with its characters replaced.
void char_map_append(struct char_map *map, struct slice text, struct buffer *out);

// How many bytes one character took, and what was written for it.
struct char_step {
    size_t taken;
    size_t written;
};

struct char_step char_map_step_slowly(struct char_map *map, struct slice text, char *target);

// Replaces a character of one or two bytes whose answer is known; otherwise `written` is 0. It
// takes no branch on `is_wide`, which in Greek with its spaces, say, could not be predicted.
static inline struct char_step char_map_step_known(const struct char_map *map, const char *text,
                                                   size_t is_wide, char *target) {
    const struct mapped_char *row = map->rows[(unsigned char)text[0]];
    if (!row)
        return (struct char_step){0};
    const struct mapped_char *entry = &row[(unsigned char)text[is_wide] & -is_wide];
    const size_t len = entry->len;
    memcpy(target, entry, sizeof *entry);
    return (struct char_step){1 + is_wide, len};
}

// Replaces the first character of `text`. There has to be room for MB_LEN_MAX bytes at `target`.
static inline struct char_step char_map_step(struct char_map *map, struct slice text,
                                             char *target) {
    const size_t is_wide = (unsigned char)text.data[0] >= map->first_wide;
    const struct char_step step = text.len > is_wide
                                      ? char_map_step_known(map, text.data, is_wide, target)
                                      : (struct char_step){0};
    return step.written > 0 ? step : char_map_step_slowly(map, text, target);
}

#endif
