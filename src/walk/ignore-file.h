// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// One file in the format of .gitignore.
#ifndef WALK_IGNORE_FILE_H
#define WALK_IGNORE_FILE_H

#include "walk/path-pattern.h"

// All zeros is none.
struct ignore_rules {
    struct ignore_rule *last;
    struct pool pool;
};

// Adds the rules in `text`, which come before all earlier ones.
void ignore_rules_add(struct ignore_rules *rules, struct slice text);

enum ignore_verdict { IGNORE_NO_RULE, IGNORE_EXCLUDED, IGNORE_INCLUDED };

// `path` leads from the directory of the rules to an entry. git compares bytes, so the locale has
// to be C.
enum ignore_verdict ignore_rules_match(const struct ignore_rules *rules, struct path_names path,
                                       bool is_directory);

#endif
