// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/steps.h"

#include <stdlib.h>

#include "xalloc.h"

struct steps steps_new(const struct program *program, bool visits_all) {
    const size_t count = program->count;
    struct steps steps = {xnmalloc(count + 1, sizeof *steps.all), count, NULL};
    // Where the script really goes on when it comes to each command.
    struct step **landing = xnmalloc(count + 1, sizeof(struct step *));
    landing[count] = NULL;
    for (size_t i = count; i-- > 0;) {
        struct step *step = &steps.all[i];
        const struct command *command = &program->commands[i];
        *step = (struct step){command, command->letter, .next = landing[i + 1],
                              .unconditional = command_is_unconditional(command)};
        step->otherwise = command->letter == '{' ? landing[command->target] : step->next;
        const bool inert =
            one_of(command->letter, ":}") || (step->letter == '{' && step->unconditional);
        landing[i] = inert && !visits_all ? step->next : step;
    }
    for (struct step *step = steps.all; step < steps.all + count; step++)
        if (command_jumps(step->command))
            step->jump = landing[step->command->target];
    steps.first = landing[0];
    free(landing);
    steps_reset_ranges(&steps);
    return steps;
}

static size_t transliterate_character(void *context, struct slice character, char *target) {
    const struct transliteration *transliteration = context;
    struct slice result = character;
    for (size_t i = 0; i < transliteration->count; i++) {
        const struct pair *pair = &transliteration->pairs[i];
        if (pair->from.data[0] != character.data[0] || !slice_equal(pair->from, character))
            continue;
        result = pair->to;
        // GNU oddity: of two pairs for one character, the last counts in a single-byte locale and
        // the first in any other.
        if (locale.encoding != ENCODING_BYTES)
            break;
    }
    memcpy(target, result.data, result.len);
    return result.len;
}

struct char_map *transliteration_map(const struct transliteration *transliteration) {
    return char_map_new(transliterate_character, (void *)transliteration);
}

void steps_reset_ranges(const struct steps *steps) {
    for (struct step *step = steps->all; step < steps->all + steps->count; step++)
        step->range = address_is_line_zero(&step->command->first) ? RANGE_ACTIVE : RANGE_WAITING;
}

uintmax_t steps_replacements(const struct steps *steps) {
    uintmax_t total = 0;
    for (size_t i = 0; i < steps->count; i++)
        total += steps->all[i].replacements;
    return total;
}

void steps_free(struct steps *steps) {
    for (size_t i = 0; i < steps->count; i++)
        char_map_free(steps->all[i].map);
    free(steps->all);
}
