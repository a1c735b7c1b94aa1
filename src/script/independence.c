// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The hold space and the last regex outlive a cycle, but that does not show if every path through
// the script sets them before it uses them. A forward data-flow analysis finds that out.
#include <config.h>

#include "script/independence.h"

#include <stdlib.h>

#include "xalloc.h"

// Sets of these say what has certainly been set, or what is used too early.
enum { HOLD = 1, LAST_REGEX = 2, UNREACHED = 4 | HOLD | LAST_REGEX };

struct flow {
    const struct program *program;
    unsigned char *set; // on reaching each command
    unsigned used_early;
    bool changed;
};

static void reach(struct flow *flow, size_t index, unsigned set) {
    flow->changed |= (flow->set[index] & set) != flow->set[index];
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

    if (one_of(command->letter, "gGHx"))
        flow->used_early |= HOLD & ~set;
    if (command->letter == 'h')
        set |= HOLD;
    if (command->letter == 's')
        set = after_regex(flow, command->substitution->regex, set);
    if (command_jumps(command))
        reach(flow, command->target, set);
    if (!one_of(command->letter, "bcdDqQ"))
        reach(flow, index + 1, set);
}

static unsigned find_used_early(const struct program *program) {
    struct flow flow = {program, memset(xmalloc(program->count + 1), UNREACHED, program->count + 1),
                        .changed = true};
    flow.set[0] = 0;
    while (flow.changed) {
        flow.changed = false;
        for (size_t i = 0; i < program->count; i++)
            if (flow.set[i] != UNREACHED)
                follow_command(&flow, i);
    }
    free(flow.set);
    return flow.used_early;
}

// Whether that is an error depends on what has run before; see regexes_check_references.
static bool may_lack_group(const struct program *program, const struct substitution *substitution) {
    if (substitution->regex->pattern || substitution->want != WANT_GROUPS)
        return false;
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern &&
            (regex->group_count < substitution->highest_group || regex->pattern->perl))
            return true;
    return false;
}

static bool is_number(const struct address *address) {
    return address->kind != ADDRESS_NONE && address->kind != ADDRESS_LAST &&
           address->kind != ADDRESS_REGEX;
}

static bool changes_hold(const struct program *program) {
    for (size_t i = 0; i < program->count; i++)
        if (one_of(program->commands[i].letter, "hHx"))
            return true;
    return false;
}

// A worker has to guess which ranges are active, and under a wrong guess a loop might never end.
static bool may_loop_by_guess(const struct program *program) {
    bool has_range = false;
    bool has_loop = false;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        has_range |= command->last.kind != ADDRESS_NONE && !command_has_fixed_range(command);
        has_loop |= command->letter == 'D' || (command_jumps(command) && command->target <= i);
    }
    return has_range && has_loop;
}

struct independence independence_of(const struct program *program) {
    const unsigned used_early =
        find_used_early(program) & (changes_hold(program) ? ~0U : LAST_REGEX);
    struct independence facts = {.of_lines = used_early == 0 && !may_loop_by_guess(program),
                                 .of_files =
                                     !(used_early & LAST_REGEX) && program->file_count == 0};
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        const bool reads_files = one_of(command->letter, "rR") || command_runs_shell(command);
        const bool is_pure = !reads_files && !(command->letter == 's' &&
                                               may_lack_group(program, command->substitution));
        facts.of_lines &= is_pure && !one_of(command->letter, "nN");
        facts.of_files &= is_pure;
        facts.may_quit |= one_of(command->letter, "qQ");
        facts.shares_input |= reads_files;
        facts.counts_lines |=
            command->letter == '=' || is_number(&command->first) || is_number(&command->last);
    }
    return facts;
}
