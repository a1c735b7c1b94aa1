// Going through a block of lines, stopping only at those in which a regex may match.
#ifndef MATCH_LINES_H
#define MATCH_LINES_H

#include "match/matcher.h"
#include "scan.h"

struct line_cursor {
    struct matcher *matcher;
    struct slice rest; // whole lines, each with its delimiter
    char delimiter;
    unsigned streak;  // lines in a row that could not be passed over
    unsigned holiday; // lines to take without trying to
    struct subject line;
};

static inline struct line_cursor line_cursor_new(struct matcher *matcher, struct slice lines,
                                                 char delimiter) {
    return (struct line_cursor){matcher, lines, .delimiter = delimiter};
}

static inline void line_cursor_skip(struct line_cursor *cursor) {
    enum { DENSE = 8, HOLIDAY = 256 };
    const size_t candidate = matcher_first_candidate(cursor->matcher, cursor->rest);
    const size_t start = scan_past_last(slice_range(cursor->rest, 0, candidate), cursor->delimiter);
    cursor->rest = slice_from(cursor->rest, start);
    cursor->streak = start == 0 ? cursor->streak + 1 : 0;
    if (cursor->streak >= DENSE)
        cursor->holiday = HOLIDAY;
}

// Sets `line` to the next such line, without its delimiter. False if there is none.
static inline bool line_cursor_next(struct line_cursor *cursor) {
    if (cursor->holiday > 0)
        cursor->holiday--;
    else
        line_cursor_skip(cursor);
    if (cursor->rest.len == 0)
        return false;
    const size_t len = scan_byte(cursor->rest, cursor->delimiter);
    subject_set(&cursor->line, slice_range(cursor->rest, 0, len));
    cursor->rest = slice_from(cursor->rest, len + 1);
    return true;
}

#endif
