// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/template.h"

#include <stdio.h>

#include "minmax.h"
#include "scan.h"
#include "tuning.h"

bool stencil_add(struct stencil *stencil, struct stencil_part part) {
    if (stencil->count == STENCIL_ROOM)
        return false;
    stencil->parts[stencil->count++] = part;
    return true;
}

bool stencil_extend(struct stencil *stencil, const struct stencil *more) {
    for (size_t i = 0; i < more->count; i++)
        if (!stencil_add(stencil, more->parts[i]))
            return false;
    return true;
}

bool stencil_replace_newlines(struct stencil *stencil, const struct substitution *substitution,
                              unsigned *count) {
    const struct stencil old = *stencil;
    const uintmax_t first = MAX(substitution->occurrence, 1);
    const struct stencil_part replacement = {STENCIL_TEXT, .runs_on = true,
                                             .text = substitution->constant};
    uintmax_t seen = 0;
    stencil->count = 0;
    for (size_t i = 0; i < old.count; i++) {
        struct stencil_part part = old.parts[i];
        // The newline after the last part is not in the pattern space.
        const bool is_replaced = !part.runs_on && i + 1 < old.count && ++seen >= first &&
                                 (seen == first || substitution->global);
        part.runs_on |= is_replaced;
        *count += is_replaced;
        if ((part.kind == STENCIL_TEXT && slice_has(part.text, '\n')) ||
            !stencil_add(stencil, part) || (is_replaced && !stencil_add(stencil, replacement)))
            return false;
    }
    return true;
}

// Counting in decimal spares the divisions.
struct counter {
    char digits[3 * sizeof(uintmax_t) + PADDING];
    size_t len;
};

static inline void count_up(struct counter *counter) {
    size_t at = counter->len;
    while (at > 0 && counter->digits[at - 1] == '9')
        counter->digits[--at] = '0';
    if (at > 0) {
        counter->digits[at - 1]++;
    } else {
        counter->digits[0] = '1';
        counter->digits[counter->len++] = '0';
    }
}

// Bytes for each group, besides the copies of its lines.
static size_t most_added(const struct stencil *stencil) {
    size_t total = 0;
    for (const struct stencil_part *part = stencil->parts; part < stencil->parts + stencil->count;
         part++)
        total += (part->kind == STENCIL_NUMBER ? 3 * sizeof(uintmax_t) : part->text.len) + 1;
    return total;
}

static bool has_number(const struct stencil *stencil) {
    for (size_t i = 0; i < stencil->count; i++)
        if (stencil->parts[i].kind == STENCIL_NUMBER)
            return true;
    return false;
}

// A move of one size spares a branch on the length.
static inline char *put(char *target, struct slice text, bool runs_on) {
    memcpy(target, text.data, PADDING);
    if (text.len > PADDING)
        copy_padded(target + PADDING, slice_from(text, PADDING));
    target[text.len] = '\n';
    return target + text.len + !runs_on;
}

// Line i of the group lies between ends[i] and ends[i + 1].
static inline char *put_parts(char *target, const struct stencil *stencil, struct slice text,
                              const size_t *ends, const struct counter *counter) {
    for (const struct stencil_part *part = stencil->parts, *last = part + stencil->count;
         part < last; part++)
        target = put(target,
                     part->kind == STENCIL_LINE
                         ? slice_range(text, ends[part->line] + 1, ends[part->line + 1])
                     : part->kind == STENCIL_TEXT ? part->text
                                                  : (struct slice){counter->digits, counter->len},
                     part->runs_on);
    return target;
}

void stencil_print(const struct stencil *stencil, struct line_groups groups, struct output *output,
                   struct buffer *scratch) {
    enum { CHUNK = 96 * 1024 };
    struct counter counter = {{0}, 0};
    counter.len = (size_t)snprintf(counter.digits, sizeof counter.digits, "%ju", groups.number);
    const size_t added = most_added(stencil);
    const size_t counted = has_number(stencil) ? groups.height : 0;
    // The first is the end of the line before, which to begin with is at -1.
    size_t ends[STENCIL_MOST_LINES + SCAN_LIST_ROOM];
    size_t listed = 1;
    ends[0] = SIZE_MAX;
    count_use(PATH_TEMPLATE);
    scratch->len = 0;
    for (size_t from = 0; from < groups.text.len;) {
        listed += scan_list(groups.text, '\n', &from, ends + listed);
        const size_t *group = ends;
        for (; listed > groups.height; listed -= groups.height, group += groups.height) {
            const size_t len = group[groups.height] - group[0];
            char *target = buffer_reserve(scratch, added + stencil->count * len);
            scratch->len +=
                (size_t)(put_parts(target, stencil, groups.text, group, &counter) - target);
            for (size_t i = 0; i < counted; i++)
                count_up(&counter);
            if (scratch->len >= CHUNK) {
                output_lines(output, buffer_slice(scratch), false);
                scratch->len = 0;
            }
        }
        memmove(ends, group, listed * sizeof *ends);
    }
    if (scratch->len > 0)
        output_lines(output, buffer_slice(scratch), false);
}
