// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The y command, driven by a table.
#ifndef EXEC_TRANSLITERATE_H
#define EXEC_TRANSLITERATE_H

#include "script/program.h"

struct char_map;

struct char_map *char_map_new(const struct transliteration *transliteration);
void char_map_free(struct char_map *map);

// Appends padded `text` with its characters replaced.
void transliterate(const struct char_map *map, struct slice text, struct buffer *out);

#endif
