// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The hold space and the last regex outlive a cycle, but that does not show if every path through
// the script sets them before it uses them. A forward data-flow analysis finds that out.
#include <config.h>

#include "script/independence.h"

#include <stdlib.h>

#include "minmax.h"
#include "xalloc.h"

// Sets of these say what has certainly been set, or what is used too early.
enum { HOLD = 1, LAST_REGEX = 2, UNREACHED = 4 | HOLD | LAST_REGEX };

struct flow {
    const struct program *program;
    unsigned char *set; // on reaching each command
    unsigned used_early;
    // The commands that have to be followed again. A set can shrink three times at most, so the
    // whole analysis is linear.
    size_t *pending;
    size_t pending_count;
};

static void reach(struct flow *flow, size_t index, unsigned set) {
    if ((flow->set[index] & set) != flow->set[index] && index < flow->program->count)
        flow->pending[flow->pending_count++] = index;
    flow->set[index] &= set;
}

static unsigned after_regex(struct flow *flow, const struct regex *regex, unsigned set) {
    if (regex && !regex->pattern)
        flow->used_early |= LAST_REGEX & ~set;
    return regex ? set | LAST_REGEX : set;
}

static void follow_command(struct flow *flow, size_t index) {
    const struct command *command = &flow->program->commands[index];
    const unsigned first = after_regex(flow, command->first.regex, flow->set[index]);
    // A range tests one of its two addresses. From line 0, it selects by the second alone.
    const unsigned last = command->last.kind == ADDRESS_NONE
                              ? first
                              : after_regex(flow, command->last.regex, flow->set[index]);
    unsigned set = address_is_line_zero(&command->first) && !command->negated ? last : first & last;
    if (!command_is_unconditional(command))
        reach(flow, command->letter == '{' ? command->target : index + 1, first & last);

    const unsigned effects = command_effects(command);
    if (effects & EFFECT_READS_HOLD)
        flow->used_early |= HOLD & ~set;
    if (effects & EFFECT_CHANGES_HOLD)
        set |= HOLD;
    if (command->letter == 's')
        set = after_regex(flow, command->substitution->regex, set);
    if (command_jumps(command))
        reach(flow, command->target, set);
    if (!(effects & EFFECT_LEAVES))
        reach(flow, index + 1, set);
}

static unsigned find_used_early(const struct program *program) {
    const size_t size = program->count + 1;
    struct flow flow = {program, memset(xmalloc(size), UNREACHED, size),
                        .pending = xnmalloc(size, 3 * sizeof *flow.pending)};
    reach(&flow, 0, 0);
    while (flow.pending_count > 0)
        follow_command(&flow, flow.pending[--flow.pending_count]);
    free(flow.pending);
    free(flow.set);
    return flow.used_early;
}

// How many groups every regex is sure to have. A Perl-style one may lack any name that is asked
// for.
static size_t fewest_groups(const struct program *program) {
    size_t fewest = SIZE_MAX;
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern)
            fewest = regex->pattern->perl ? 0 : MIN(fewest, regex->group_count);
    return fewest;
}

// Whether that is an error depends on what has run before; see regexes_check_references.
static bool may_lack_group(const struct substitution *substitution, size_t fewest_groups) {
    return !substitution->regex->pattern && substitution->want == WANT_GROUPS &&
           fewest_groups < MAX(substitution->highest_group, 1);
}

static bool is_number(const struct address *address) {
    return address->kind != ADDRESS_NONE && address->kind != ADDRESS_LAST &&
           address->kind != ADDRESS_REGEX;
}

// The effects that workers can cope with. Any other, even one that is added later, rules them out.
enum {
    SAFE_EFFECTS = EFFECT_NONE | EFFECT_READS_HOLD | EFFECT_CHANGES_HOLD |
                   EFFECT_SHOWS_LINE_NUMBER | EFFECT_WRITES_FILE | EFFECT_LEAVES | EFFECT_QUITS,
};

struct independence independence_of(const struct program *program) {
    const size_t groups = fewest_groups(program);
    unsigned effects = 0;
    bool has_numbers = false;
    bool has_open_range = false;
    bool may_fail_late = false;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        effects |= command_effects(command);
        has_numbers |= is_number(&command->first) || is_number(&command->last);
        has_open_range |= command->last.kind != ADDRESS_NONE && !command_has_fixed_range(command);
        may_fail_late |= command->letter == 's' && may_lack_group(command->substitution, groups);
    }
    const unsigned used_early = find_used_early(program);
    const bool remembers_regex = (used_early & LAST_REGEX) || may_fail_late;
    const bool remembers_hold = (used_early & HOLD) && (effects & EFFECT_CHANGES_HOLD);
    return (struct independence){
        .of_lines = !(effects & ~(unsigned)SAFE_EFFECTS) && !remembers_regex && !remembers_hold,
        .may_quit = effects & EFFECT_QUITS,
        .shares_input = effects & EFFECT_OUTSIDE,
        .counts_lines = has_numbers || (effects & EFFECT_SHOWS_LINE_NUMBER),
        .guesses_ranges = has_open_range,
    };
}
