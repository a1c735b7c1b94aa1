// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What a cycle writes for each ordinary line, where that is more than the line itself: with =, a,
// i, p or G.
#ifndef BULK_STENCIL_H
#define BULK_STENCIL_H

#include "exec/output.h"

enum { STENCIL_ROOM = 5 };

// Each part is followed by a newline.
struct stencil_part {
    enum { STENCIL_LINE, STENCIL_NUMBER, STENCIL_TEXT } kind;
    struct slice text; // padded
};

// All zeros is empty.
struct stencil {
    struct stencil_part parts[STENCIL_ROOM];
    size_t count;
};

// False if there is no room.
bool stencil_add(struct stencil *stencil, struct stencil_part part);
bool stencil_extend(struct stencil *stencil, const struct stencil *more);

// Whether it writes no more than the line.
static inline bool stencil_is_plain(const struct stencil *stencil) {
    return stencil->count == 0 || (stencil->count == 1 && stencil->parts->kind == STENCIL_LINE);
}

// For whole `lines`, of which the first has the given `number`.
void stencil_print(const struct stencil *stencil, struct slice lines, uintmax_t number,
                   struct output *output, struct buffer *scratch);

#endif
