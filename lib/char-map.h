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

enum { CHAR_MAP_ENTRIES = 0x100 + 0x2000 }; // for each byte, and each pair from C0 00 to DF FF

struct char_map {
    char_converter *convert;
    void *context;
    unsigned first_wide; // no byte below this starts a longer character
    bool is_bytewise;    // each byte that is no part of a wide character becomes the one in `bytes`
    unsigned char bytes[UCHAR_MAX + 1];
    // For characters of three bytes in UTF-8, and of two in other encodings; null until needed.
    struct mapped_char *others;
    struct mapped_char entries[CHAR_MAP_ENTRIES];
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

static inline size_t char_map_index(unsigned first, unsigned second) {
    return 0x100 + ((first << 8 | second) ^ 0xc000);
}

// Replaces the first character of `text`. There has to be room for MB_LEN_MAX bytes at `target`.
// Text that mixes characters of one and two bytes, such as Greek with its spaces, takes no branch.
static inline struct char_step char_map_step(struct char_map *map, struct slice text,
                                             char *target) {
    const unsigned first = (unsigned char)text.data[0];
    const size_t is_wide = first >= map->first_wide;
    const size_t pair = char_map_index(first, (unsigned char)text.data[text.len > 1]);
    const size_t index = first + ((pair - first) & -is_wide);
    if (index >= CHAR_MAP_ENTRIES || map->entries[index].len == 0)
        return char_map_step_slowly(map, text, target);
    const struct mapped_char entry = map->entries[index];
    memcpy(target, &entry, sizeof entry);
    return (struct char_step){1 + is_wide, entry.len};
}

#endif
