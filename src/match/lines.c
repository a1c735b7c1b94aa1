// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/lines.h"

#include "match/engines/literal.h"

// Where matches are this dense, looking for the next candidate is a waste for a while.
enum { DENSE = 8, BACKOFF = 256 };

// The start of the first line that may match.
static size_t first_candidate(struct matcher *matcher, struct slice lines, char delimiter) {
    const size_t candidate = matcher_first_candidate(matcher, lines);
    return scan_past_last(slice_range(lines, 0, candidate), delimiter);
}

void line_cursor_skip(struct line_cursor *cursor) {
    const size_t start = first_candidate(cursor->matcher, cursor->rest, cursor->delimiter);
    cursor->rest = slice_from(cursor->rest, start);
    cursor->streak = start == 0 ? cursor->streak + 1 : 0;
    if (cursor->streak >= DENSE)
        cursor->backoff = BACKOFF;
}

// Looks at no more than `most` candidates.
static void search_one_by_one(struct line_cursor cursor, struct slice lines, enum want want,
                              size_t most, struct batch *batch) {
    while (most-- > 0 && batch->count < BATCH_ROOM && line_cursor_next(&cursor)) {
        const struct span *match = matcher_search(cursor.matcher, &cursor.line, 0, want);
        if (!match)
            continue;
        const size_t start = (size_t)(cursor.line.text.data - lines.data);
        batch->lines[batch->count] = (struct span){start, start + cursor.line.text.len};
        batch->matches[batch->count++] = (struct span){start + match->start, start + match->end};
    }
    batch->from = lines.len - cursor.rest.len;
}

void search_lines(struct matcher *matcher, struct slice lines, char delimiter, enum want want,
                  struct batch *batch) {
    matcher = matcher_for(matcher, want);
    const struct literal_search *literal = matcher_literal_search(matcher);
    size_t most = SIZE_MAX;
    batch->count = 0;
    // A bare pattern is found faster by looking for it than by going through the lines.
    if (literal && (literal->at_start || literal->at_end)) {
        batch->from += first_candidate(matcher, slice_from(lines, batch->from), delimiter);
        if (literal_search_lines(literal, lines, delimiter, batch))
            return;
        most = BATCH_ROOM / 2; // lines like the one that stopped it come in runs
    }
    search_one_by_one(line_cursor_new(matcher, slice_from(lines, batch->from), delimiter), lines,
                      want, most, batch);
}
