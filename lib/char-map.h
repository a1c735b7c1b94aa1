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
    // These two are null until a character of that length comes. `pairs` is indexed by the next two
    // bytes of the text, and also holds the ASCII characters, once for each byte that may follow.
    // Text that mixes both, such as Greek with its spaces, then takes no branch.
    struct mapped_char *pairs;
    struct mapped_char *triples; // of UTF-8, by their code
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

static inline size_t char_map_pair_index(const char *text) {
    return (size_t)(unsigned char)text[0] << CHAR_BIT | (unsigned char)text[1];
}

// Replaces the first character of `text`. There has to be room for MB_LEN_MAX bytes at `target`.
static inline struct char_step char_map_step(struct char_map *map, struct slice text,
                                             char *target) {
    const unsigned char first = (unsigned char)text.data[0];
    const bool is_wide = first >= map->first_wide;
    const bool has_pair = map->pairs && text.len > 1;
    const struct mapped_char *entry =
        has_pair ? &map->pairs[char_map_pair_index(text.data)] : &map->singles[first];
    const size_t len = entry->len;
    if (len == 0 || (!has_pair && is_wide))
        return char_map_step_slowly(map, text, target);
    memcpy(target, entry, sizeof *entry);
    return (struct char_step){1U + is_wide, len};
}

#endif
