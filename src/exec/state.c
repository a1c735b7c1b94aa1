// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/state.h"

static const struct step *saved_steps(const struct executor_state *state) {
    return (const void *)state->steps.data;
}

void state_save(struct executor_state *state, const struct executor *executor) {
    state->steps.len = 0;
    buffer_append(&state->steps, (struct slice){(const char *)executor->steps.all,
                                                executor->steps.count * sizeof(struct step)});
    *state = (struct executor_state){
        executor->input.place.line,      executor->regexes.matched,        executor->style.crlf,
        executor->output.owes_delimiter, executor->hold_space->terminated, state->steps};
}

// All but the counts, which add up.
static void load_position(const struct executor_state *state, struct executor *executor) {
    executor->style.crlf = state->crlf;
    executor->output.owes_delimiter = state->owes_delimiter;
    executor->hold_space->terminated = state->hold_is_terminated;
    for (size_t i = 0; i < executor->steps.count; i++) {
        executor->steps.all[i].range = saved_steps(state)[i].range;
        executor->steps.all[i].range_end = saved_steps(state)[i].range_end;
    }
}

void state_load(const struct executor_state *state, struct executor *executor) {
    load_position(state, executor);
    executor->input.place.line = state->line;
    executor->regexes.matched = state->matched;
    for (size_t i = 0; i < executor->steps.count; i++) {
        executor->steps.all[i].replacements = saved_steps(state)[i].replacements;
        executor->steps.all[i].matched = saved_steps(state)[i].matched;
    }
}

void state_advance(struct executor *executor, const struct executor_state *before,
                   const struct executor_state *after) {
    load_position(after, executor);
    executor->input.place.line += after->line - before->line;
    executor->regexes.matched |= after->matched;
    for (size_t i = 0; i < executor->steps.count; i++) {
        executor->steps.all[i].replacements +=
            saved_steps(after)[i].replacements - saved_steps(before)[i].replacements;
        executor->steps.all[i].matched |= saved_steps(after)[i].matched;
    }
}

// A range that has ended is as good as one that has not begun, unless it starts at a line number:
// that one never starts again.
static bool selects_alike(const struct step *step, const struct step *guessed) {
    const struct command *command = step->command;
    if (command_has_fixed_range(command))
        return true;
    if (guessed->range == RANGE_ACTIVE)
        return step->range == RANGE_ACTIVE && guessed->range_end == step->range_end;
    return guessed->range == step->range ||
           (step->range != RANGE_ACTIVE && command->first.kind != ADDRESS_LINE);
}

bool state_was_guessed_right(const struct executor_state *guessed,
                             const struct executor *executor) {
    for (size_t i = 0; i < executor->steps.count; i++)
        if (!selects_alike(&executor->steps.all[i], &saved_steps(guessed)[i]))
            return false;
    // Only the executor that left out a delimiter knows the form in which to make up for it.
    return !guessed->owes_delimiter && !executor->output.owes_delimiter &&
           guessed->hold_is_terminated == executor->hold_space->terminated;
}

void state_free(struct executor_state *state) {
    buffer_free(&state->steps);
}
