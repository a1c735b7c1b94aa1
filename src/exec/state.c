// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/state.h"

struct step_state {
    enum range_state range;
    uintmax_t range_end;
    uintmax_t replacements;
};

static const struct step_state *step_states(const struct engine_state *state) {
    return (const void *)state->steps.data;
}

void state_save(struct engine_state *state, const struct engine *engine) {
    const struct steps *steps = &engine->steps;
    struct step_state *saved = (void *)buffer_reserve(&state->steps, steps->count * sizeof *saved);
    for (const struct step *step = steps->all; step < steps->all + steps->count; step++)
        *saved++ = (struct step_state){step->range, step->range_end, step->replacements};
    *state = (struct engine_state){engine->input.place.line, engine->regexes.matched,
                                   engine->style.crlf,       engine->output.owes_delimiter,
                                   engine->hold->terminated, state->steps};
}

// All but the counts, which add up.
static void load_position(const struct engine_state *state, struct engine *engine) {
    engine->style.crlf = state->crlf;
    engine->output.owes_delimiter = state->owes_delimiter;
    engine->hold->terminated = state->hold_is_terminated;
    for (size_t i = 0; i < engine->steps.count; i++) {
        engine->steps.all[i].range = step_states(state)[i].range;
        engine->steps.all[i].range_end = step_states(state)[i].range_end;
    }
}

void state_load(const struct engine_state *state, struct engine *engine) {
    load_position(state, engine);
    engine->input.place.line = state->line;
    engine->regexes.matched = state->matched;
    for (size_t i = 0; i < engine->steps.count; i++)
        engine->steps.all[i].replacements = step_states(state)[i].replacements;
}

void state_advance(struct engine *engine, const struct engine_state *before,
                   const struct engine_state *after) {
    load_position(after, engine);
    engine->input.place.line += after->line - before->line;
    engine->regexes.matched |= after->matched;
    for (size_t i = 0; i < engine->steps.count; i++)
        engine->steps.all[i].replacements +=
            step_states(after)[i].replacements - step_states(before)[i].replacements;
}

// A range that has ended is as good as one that has not begun, unless it starts at a line number:
// that one never starts again.
static bool selects_alike(const struct step *step, const struct step_state *guessed) {
    const struct command *command = step->command;
    if (command_has_fixed_range(command))
        return true;
    if (guessed->range == RANGE_ACTIVE)
        return step->range == RANGE_ACTIVE && guessed->range_end == step->range_end;
    return guessed->range == step->range ||
           (step->range != RANGE_ACTIVE && command->first.kind != ADDRESS_LINE);
}

bool state_was_guessed_right(const struct engine_state *guessed, const struct engine *engine) {
    for (size_t i = 0; i < engine->steps.count; i++)
        if (!selects_alike(&engine->steps.all[i], &step_states(guessed)[i]))
            return false;
    // Only the engine that left out a delimiter knows the form in which to make up for it.
    return !guessed->owes_delimiter && !engine->output.owes_delimiter &&
           guessed->hold_is_terminated == engine->hold->terminated;
}

void state_free(struct engine_state *state) {
    buffer_free(&state->steps);
}
