// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/pairing.h"

#include "minmax.h"

enum { MOST_SKIPPED = 32 }; // lines, in looking for a better partner

struct pairing pairing_begin(struct slice old, struct slice new) {
    return (struct pairing){{old, new}, {count_lines(old), count_lines(new)}};
}

// The bytes that two lines share at their starts and at their ends.
static size_t likeness(struct slice a, struct slice b) {
    const size_t most = MIN(a.len, b.len);
    size_t start = 0;
    size_t end = 0;
    while (start < most && a.data[start] == b.data[start])
        start++;
    while (start + end < most && a.data[a.len - 1 - end] == b.data[b.len - 1 - end])
        end++;
    return start + end;
}

// Whether the next line of the side that has more is one of those without a partner.
static bool is_surplus(const struct pairing *pairing, enum side longer) {
    const struct slice partner = first_line(pairing->texts[!longer]);
    const size_t surplus = pairing->counts[longer] - pairing->counts[!longer];
    struct slice rest = pairing->texts[longer];
    const size_t to_beat = likeness(first_line(rest), partner);
    for (size_t skipped = 0; skipped < MIN(surplus, MOST_SKIPPED); skipped++) {
        rest = slice_from(rest, first_line(rest).len);
        if (likeness(first_line(rest), partner) > to_beat)
            return true;
    }
    return false;
}

bool pairing_next(struct pairing *pairing, struct slice lines[2]) {
    const size_t *counts = pairing->counts;
    const enum side longer = counts[SIDE_NEW] > counts[SIDE_OLD] ? SIDE_NEW : SIDE_OLD;
    if (counts[longer] == 0)
        return false;
    const bool is_alone =
        counts[!longer] == 0 || (counts[longer] > counts[!longer] && is_surplus(pairing, longer));
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++) {
        const bool takes_part = side == longer || !is_alone;
        lines[side] = takes_part ? first_line(pairing->texts[side]) : slice_of("");
        pairing->texts[side] = slice_from(pairing->texts[side], lines[side].len);
        pairing->counts[side] -= takes_part;
    }
    return true;
}
