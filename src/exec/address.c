// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/address.h"

#include <stdckdint.h>

// What an address is tested against.
struct line {
    struct input *input;
    struct regexes *regexes;
    struct subject *text;
};

static uintmax_t add_saturating(uintmax_t a, uintmax_t b) {
    uintmax_t sum;
    return ckd_add(&sum, a, b) ? UINTMAX_MAX : sum;
}

uintmax_t next_selected_line(const struct address *every, uintmax_t line) {
    if (line <= every->number)
        return every->number;
    const uintmax_t past = (line - every->number) % every->step;
    return past == 0 ? line : add_saturating(line, every->step - past);
}

static inline bool regex_matches(struct line current, struct step *step,
                                 const struct address *address) {
    const struct regex *regex = regexes_use(current.regexes, address->regex);
    if (!matcher_search(regexes_matcher(current.regexes, regex), current.text, 0, WANT_EXISTS))
        return false;
    current.regexes->matched = true;
    step->matched |= address == &step->command->first ? FIRST_ADDRESS : LAST_ADDRESS;
    return true;
}

static inline bool matches(struct line current, struct step *step, const struct address *address) {
    const uintmax_t line = current.input->place.line;
    switch (address->kind) {
    case ADDRESS_REGEX:
        return regex_matches(current, step, address);
    case ADDRESS_LINE:
        return line == address->number;
    case ADDRESS_EVERY:
        return line == next_selected_line(address, line);
    case ADDRESS_LAST:
        return input_is_last(current.input);
    case ADDRESS_PLUS:
    case ADDRESS_MULTIPLE:
        return line >= step->range_end;
    default:
        return true;
    }
}

// A range that starts at a line number does so once, even if that very line never reached it.
static inline bool range_starts(struct line current, struct step *step) {
    const struct address *first = &step->command->first;
    if (first->kind == ADDRESS_LINE)
        return step->range != RANGE_SPENT && current.input->place.line >= first->number;
    return matches(current, step, first);
}

static inline bool in_range(struct line current, struct step *step) {
    const struct address *last = &step->command->last;
    const uintmax_t line = current.input->place.line;
    const bool starts_here = step->range != RANGE_ACTIVE;
    if (starts_here) {
        if (!range_starts(current, step))
            return false;
        step->range = RANGE_ACTIVE;
        if (last->kind == ADDRESS_REGEX)
            return true; // which is first tried on the next line
        if (last->kind == ADDRESS_PLUS)
            step->range_end = add_saturating(line, last->step);
        if (last->kind == ADDRESS_MULTIPLE)
            step->range_end = add_saturating(line, last->step - line % last->step);
    }
    if (last->kind != ADDRESS_LINE) {
        if (matches(current, step, last))
            step->range = RANGE_SPENT;
        return true;
    }
    if (line >= last->number)
        step->range = RANGE_SPENT;
    return line <= last->number || (starts_here && matches(current, step, &step->command->first));
}

bool step_selects_line(struct step *step, struct input *input, struct regexes *regexes,
                       struct subject *pattern) {
    const struct line current = {input, regexes, pattern};
    const struct command *command = step->command;
    const bool selected = command->last.kind == ADDRESS_NONE
                              ? matches(current, step, &command->first)
                              : in_range(current, step);
    return selected != command->negated;
}
