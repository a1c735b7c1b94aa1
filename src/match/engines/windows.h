// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Cuts a search into calls of PCRE2: one for each window of the prefilter, and in a text with
// invalid bytes, for each fragment in that window.
#ifndef MATCH_ENGINES_WINDOWS_H
#define MATCH_ENGINES_WINDOWS_H

#include "match/engines/engine.h"
#include "match/engines/prefilter.h"
#include "minmax.h"
#include "speculation.h"

enum {
    WINDOWS_NEAR = 16,      // trying so many more places costs about as much as another call
    WINDOW_ON_WORKER = 512, // a worker can be stopped only between two calls
};

struct window_cursor {
    const struct prefilter *prefilter;
    struct subject *subject;
    unsigned traits;       // those that matter to the pattern
    struct span *fragment; // of the latest window
    size_t end;            // of the prefilter's latest window
};

static inline struct window_cursor window_cursor_new(const struct prefilter *prefilter,
                                                     struct subject *subject, unsigned traits,
                                                     struct span *fragment) {
    *fragment = (struct span){0, subject->text.len};
    return (struct window_cursor){prefilter, subject, traits, fragment, 0};
}

static inline bool has_tried_enough(const struct search *search) {
    return search->most_places > 0 && search->places >= search->most_places;
}

// The next places to try, all in `fragment`; the search's start moves to the first. False if there
// are none, or it has tried enough.
__attribute__((always_inline)) static inline bool
window_cursor_next(struct window_cursor *cursor, struct search *search, struct window *window) {
    const struct slice text = cursor->subject->text;
    size_t start = search->start;
    abandon_if_cancelled();
    if (has_tried_enough(search))
        return false;
    do {
        if (start >= cursor->end) {
            const struct window found =
                start > text.len ? NO_WINDOW : prefilter_window(cursor->prefilter, text, start);
            if (found.first == UNSET)
                return false;
            const size_t width = cursor->prefilter->at_start ? 0 : WINDOWS_NEAR;
            start = found.first;
            cursor->end = MAX(found.last, start + MIN(width, text.len - start)) + 1;
        }
        while ((cursor->traits & TEXT_WIDE) && utf8_is_inside_character(text, start))
            start++;
    } while (start >= cursor->end);
    if (cursor->traits & TEXT_INVALID)
        *cursor->fragment = subject_fragment(cursor->subject, start);
    *window = (struct window){start, MIN(cursor->end - 1, cursor->fragment->end)};
    if (cursor->prefilter->run_is_long)
        window->last = start;
    else if (window->last - start > WINDOW_ON_WORKER && speculates_on_worker())
        window->last = start + WINDOW_ON_WORKER;
    if (search->most_places > 0)
        window->last = MIN(window->last, start + search->most_places - search->places - 1);
    search->start = start;
    search->places += window->last - start + 1;
    return true;
}

// When the cursor has no more windows to give.
static inline enum verdict verdict_after_windows(const struct search *search) {
    return has_tried_enough(search) && search->start <= search->subject->text.len
               ? VERDICT_EXHAUSTED
               : VERDICT_NONE;
}

// The first place worth trying after all those of a window have failed.
static inline size_t window_cursor_skip(const struct window_cursor *cursor, struct window window) {
    const struct prefilter *prefilter = cursor->prefilter;
    const struct slice rest =
        slice_range(cursor->subject->text, window.last, cursor->fragment->end);
    const size_t run = prefilter->run_takes_all ? rest.len
                       : prefilter->run_ends    ? scan_set(rest, prefilter->run_ends)
                                                : 0;
    return window.last + run + 1;
}

#endif
