// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/next-match.h"

#include "match/matches.h"
#include "minmax.h"

static void move_to(struct next_match *known, const struct input *input, uintmax_t here) {
    if (known->reader_count != input->reader_count || known->clear_until < here)
        *known = (struct next_match){input->reader_count, here, false};
}

struct slice lines_before_match(struct next_match *known, const struct input *input,
                                struct slice lines, struct matcher *matcher) {
    const uintmax_t here = reader_position(input->reader);
    move_to(known, input, here);
    if (!known->found && known->clear_until - here < lines.len) {
        const struct slice rest = slice_from(lines, known->clear_until - here);
        const size_t clear = first_line_that_may_match(matcher, rest);
        known->found = clear < rest.len;
        known->clear_until += clear;
    }
    return slice_range(lines, 0, MIN(lines.len, known->clear_until - here));
}

size_t bytes_before_literal(struct next_match *known, const struct input *input, struct slice text,
                            uintmax_t here, struct matcher *matcher) {
    const struct finder *literals = matcher_required(matcher, NULL);
    move_to(known, input, here);
    if (literals && !known->found && known->clear_until - here < text.len) {
        // A literal may have been cut off by the end of the last search.
        const size_t clear = known->clear_until - here;
        const size_t from = clear - MIN(clear, REQUIRED_SLACK);
        const size_t offset = from + finder_find(literals, slice_from(text, from));
        known->clear_until = here + offset;
        known->found = offset < text.len;
    }
    return MIN(text.len, known->clear_until - here);
}
