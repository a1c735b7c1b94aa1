// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Searching a block of lines, each of which is a subject of its own.
#ifndef MATCH_LINES_H
#define MATCH_LINES_H

#include "match/matcher.h"
#include "scan.h"

// Goes through the lines, stopping only at those in which a regex may match.
struct line_cursor {
    struct matcher *matcher;
    struct slice rest; // whole lines, each with its delimiter
    char delimiter;
    unsigned streak;  // lines in a row that could not be passed over
    unsigned backoff; // lines to take without trying to
    struct subject line;
};

static inline struct line_cursor line_cursor_new(struct matcher *matcher, struct slice lines,
                                                 char delimiter) {
    return (struct line_cursor){matcher, lines, .delimiter = delimiter};
}

void line_cursor_skip(struct line_cursor *cursor);

// Sets `line` to the next such line, without its delimiter. False if there is none.
static inline bool line_cursor_next(struct line_cursor *cursor) {
    if (cursor->backoff > 0)
        cursor->backoff--;
    else
        line_cursor_skip(cursor);
    if (cursor->rest.len == 0)
        return false;
    const size_t len = scan_byte(cursor->rest, cursor->delimiter);
    subject_set(&cursor->line, slice_range(cursor->rest, 0, len));
    cursor->rest = slice_from(cursor->rest, len + 1);
    return true;
}

// Fills `batch` with the first match of each of the next few `lines` that have one, which may be
// none of them. With WANT_EXISTS only its `lines` are set.
void search_lines(struct matcher *matcher, struct slice lines, char delimiter, enum want want,
                  struct batch *batch);

#endif
