// Which lines a command's addresses select.
#include <config.h>

#include "exec/machine.h"

#include <stdckdint.h>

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

static bool regex_matches(struct machine *machine, const struct regex *regex) {
    regex = use_regex(machine, regex);
    const bool found =
        matcher_search(matcher_of(machine, regex), &machine->pattern->subject, 0, WANT_EXISTS);
    machine->matched |= found;
    return found;
}

static inline bool matches(struct machine *machine, const struct step *step,
                           const struct address *address) {
    const uintmax_t line = machine->input.place.line;
    switch (address->kind) {
    case ADDRESS_REGEX:
        return regex_matches(machine, address->regex);
    case ADDRESS_LINE:
        return line == address->number;
    case ADDRESS_EVERY:
        return line == next_selected_line(address, line);
    case ADDRESS_LAST:
        return input_is_last(machine);
    case ADDRESS_PLUS:
    case ADDRESS_MULTIPLE:
        return line >= step->range_end;
    default:
        return true;
    }
}

// A range that starts at a line number does so once, even if that very line never reached it.
static bool range_starts(struct machine *machine, const struct step *step) {
    const struct address *first = &step->command->first;
    if (first->kind == ADDRESS_LINE)
        return step->range != RANGE_SPENT && machine->input.place.line >= first->number;
    return matches(machine, step, first);
}

static bool in_range(struct machine *machine, struct step *step) {
    const struct address *last = &step->command->last;
    const uintmax_t line = machine->input.place.line;
    const bool starts_here = step->range != RANGE_ACTIVE;
    if (starts_here) {
        if (!range_starts(machine, step))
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
        if (matches(machine, step, last))
            step->range = RANGE_SPENT;
        return true;
    }
    if (line >= last->number)
        step->range = RANGE_SPENT;
    return line <= last->number || (starts_here && matches(machine, step, &step->command->first));
}

bool step_selects_line(struct machine *machine, struct step *step) {
    const struct command *command = step->command;
    const bool selected = command->last.kind == ADDRESS_NONE
                              ? matches(machine, step, &command->first)
                              : in_range(machine, step);
    return selected != command->negated;
}

void reset_ranges(struct machine *machine) {
    for (struct step *step = machine->steps; step < machine->steps + machine->program->count;
         step++)
        step->range = address_is_line_zero(&step->command->first) ? RANGE_ACTIVE : RANGE_WAITING;
}
