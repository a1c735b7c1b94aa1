// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/tally.h"

#include "diag.h"

enum { MOST_NAMES = 10 };

void tally_add(struct tally *tally, const char *name) {
    if (++tally->count > MOST_NAMES + 1)
        return;
    buffer_append_string(&tally->names, tally->count > 1 ? ", " : "");
    diag_append_name(&tally->names, tally->count > MOST_NAMES ? "..." : name);
}
