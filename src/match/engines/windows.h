// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Cuts a search into calls of PCRE2: one for each window of the prefilter, and in a text with
// invalid bytes, for each fragment in that window.
#ifndef MATCH_ENGINES_WINDOWS_H
#define MATCH_ENGINES_WINDOWS_H

#include "match/engines/prefilter.h"
#include "match/text/subject.h"
#include "minmax.h"

// Trying so many more places costs about as much as another call.
enum { WINDOWS_NEAR = 16 };

struct window_cursor {
    const struct prefilter *prefilter;
    struct subject *subject;
    unsigned traits;       // those that matter to the pattern
    struct span *fragment; // of the latest window
    size_t end;            // of the prefilter's latest window
    size_t least_width;
    size_t stride; // the least width of the next one, if it follows closely
};

static inline struct window_cursor window_cursor_new(const struct prefilter *prefilter,
                                                     struct subject *subject, unsigned traits,
                                                     struct span *fragment) {
    *fragment = (struct span){0, subject->text.len};
    return (struct window_cursor){prefilter, subject, traits, fragment, .end = 0};
}

// The next places to try from `start` on, all in `fragment`. False if there are none.
__attribute__((always_inline)) static inline bool
window_cursor_next(struct window_cursor *cursor, size_t start, struct window *window) {
    const struct slice text = cursor->subject->text;
    // Trying the one place is as quick as asking the prefilter.
    if (cursor->prefilter->at_start && cursor->least_width > 0 &&
        !(cursor->traits & TEXT_INVALID)) {
        *window = (struct window){0, 0};
        return start == 0;
    }
    do {
        if (start >= cursor->end) {
            const struct window found =
                start > text.len ? NO_WINDOW : prefilter_window(cursor->prefilter, text, start);
            if (found.first == UNSET)
                return false;
            // Where candidates are dense, one call for many is cheaper than a scan for each.
            const size_t width = found.first - start < WINDOWS_NEAR
                                     ? MAX(cursor->stride, cursor->least_width)
                                     : cursor->least_width;
            cursor->stride = 2 * width + WINDOWS_NEAR;
            start = found.first;
            cursor->end = MAX(found.last, start + MIN(width, text.len - start)) + 1;
        }
        if (cursor->traits & TEXT_WIDE)
            start = utf8_next_boundary(text, start);
    } while (start >= cursor->end);
    if (cursor->traits & TEXT_INVALID)
        *cursor->fragment = subject_fragment(cursor->subject, start);
    *window = (struct window){start, MIN(cursor->end - 1, cursor->fragment->end)};
    return true;
}

#endif
