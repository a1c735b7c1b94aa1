// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The y command, driven by a table.
#ifndef EXEC_TRANSLITERATE_H
#define EXEC_TRANSLITERATE_H

#include "char-map.h"
#include "script/program.h"

// `transliteration` has to outlive the map.
struct char_map *transliteration_map(const struct transliteration *transliteration);

#endif
