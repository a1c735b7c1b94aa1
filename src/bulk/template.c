// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/template.h"

#include <stdio.h>

#include "minmax.h"
#include "scan.h"
#include "tuning.h"

bool template_add(struct template *template, struct template_part part) {
    if (template->count == TEMPLATE_ROOM)
        return false;
    template->parts[template->count++] = part;
    return true;
}

bool template_extend(struct template *template, const struct template *more) {
    for (size_t i = 0; i < more->count; i++)
        if (!template_add(template, more->parts[i]))
            return false;
    return true;
}

bool template_replace_newlines(struct template *template, const struct substitution *substitution,
                               unsigned *count) {
    const struct template old = *template;
    const uintmax_t first = MAX(substitution->occurrence, 1);
    const struct template_part replacement = {TEMPLATE_TEXT, .runs_on = true,
                                              .text = substitution->constant};
    uintmax_t seen = 0;
    template->count = 0;
    for (size_t i = 0; i < old.count; i++) {
        struct template_part part = old.parts[i];
        // The newline after the last part is not in the pattern space.
        const bool is_replaced = !part.runs_on && i + 1 < old.count && ++seen >= first &&
                                 (seen == first || substitution->global);
        part.runs_on |= is_replaced;
        *count += is_replaced;
        if ((part.kind == TEMPLATE_TEXT && slice_has(part.text, '\n')) ||
            !template_add(template, part) || (is_replaced && !template_add(template, replacement)))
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
static size_t most_added(const struct template *template) {
    size_t total = 0;
    for (const struct template_part *part = template->parts;
         part < template->parts + template->count; part++)
        total += (part->kind == TEMPLATE_NUMBER ? 3 * sizeof(uintmax_t) : part->text.len) + 1;
    return total;
}

static bool has_number(const struct template *template) {
    for (size_t i = 0; i < template->count; i++)
        if (template->parts[i].kind == TEMPLATE_NUMBER)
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
static inline char *put_parts(char *target, const struct template *template, struct slice text,
                              const size_t *ends, const struct counter *counter) {
    for (const struct template_part *part = template->parts, *last = part + template->count;
         part < last; part++)
        target = put(target,
                     part->kind == TEMPLATE_LINE
                         ? slice_range(text, ends[part->line] + 1, ends[part->line + 1])
                     : part->kind == TEMPLATE_TEXT ? part->text
                                                   : (struct slice){counter->digits, counter->len},
                     part->runs_on);
    return target;
}

void template_print(const struct template *template, struct line_groups groups,
                    struct output *output, struct buffer *scratch) {
    enum { CHUNK = 96 * 1024 };
    struct counter counter = {{0}, 0};
    counter.len = (size_t)snprintf(counter.digits, sizeof counter.digits, "%ju", groups.number);
    const size_t added = most_added(template);
    const size_t counted = has_number(template) ? groups.height : 0;
    // The offsets of newlines. ends[0] is that of the line before a group, so at first -1.
    size_t ends[TEMPLATE_MOST_LINES + SCAN_LIST_ROOM];
    size_t listed = 1;
    ends[0] = SIZE_MAX;
    count_use(PATH_TEMPLATE);
    scratch->len = 0;
    for (size_t from = 0; from < groups.text.len;) {
        listed += scan_list(groups.text, '\n', &from, ends + listed);
        const size_t *group = ends;
        for (; listed > groups.height; listed -= groups.height, group += groups.height) {
            const size_t len = group[groups.height] - group[0];
            char *target = buffer_reserve(scratch, added + template->count * len);
            scratch->len +=
                (size_t)(put_parts(target, template, groups.text, group, &counter) - target);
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
