// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Working out, without running it, what the script will do with the lines ahead. The forecast is
// for an ordinary line: not the last one, not one that an address counts, and not one in which a
// watched regex matches.
#ifndef BULK_FORECAST_H
#define BULK_FORECAST_H

#include "bulk/template.h"
#include "exec/executor.h"

enum { MOST_WATCHED = 16, MOST_FILTERS = 16 };

// What a cycle does with the hold space.
enum hold_effect {
    HOLD_UNUSED,
    HOLD_READ,     // by G
    HOLD_REPLACED, // by the line, with h
    HOLD_EXTENDED, // by the line, with H
};

struct forecast {
    uintmax_t until; // it holds for the lines before this one
    size_t height;   // it is for so many lines at a time
    const struct regex *watched[MOST_WATCHED];
    size_t watched_count;
    // Commands that work on each line alone, and so can take many in one go: s, y, and
    // an s, d, p, a, i or c with a regex for its address.
    struct step *filters[MOST_FILTERS];
    size_t filter_count;
    bool may_fail;            // a filter may, with a message that has to name the line
    struct template template; // what is written for each line that is left after the filters
    enum hold_effect hold;
    bool slides;         // D drops the first line of the pattern space, perhaps after P
    struct step *joiner; // an s that replaces the newlines between the lines of a group
    unsigned joins;      // so many in each
    const struct regex *last_regex;
};

static inline bool forecast_prints(const struct forecast *forecast) {
    return forecast->template.count > 0;
}

static inline bool forecast_changes_hold(const struct forecast *forecast) {
    return forecast->hold == HOLD_REPLACED || forecast->hold == HOLD_EXTENDED;
}

// Whether what is written is the lines that the filters leave, or else nothing at all.
static inline bool forecast_is_plain(const struct forecast *forecast) {
    return forecast->height == 1 && template_is_plain(&forecast->template);
}

// False if a cycle does more to an ordinary line than a forecast can say.
bool forecast_cycle(const struct executor *executor, struct forecast *forecast);

// For a script that goes by a line's place in a group, as 2~4p, n;d and N;s/\n/ / do: what it does
// until that starts over. False if that depends on the text. Nothing is watched or filtered.
bool forecast_group(const struct executor *executor, struct forecast *forecast);

// Whether after the N at `step` the script comes straight back to it, having done nothing else
// or having only moved a window along.
bool forecast_loop(const struct executor *executor, const struct step *step,
                   struct forecast *forecast);

#endif
