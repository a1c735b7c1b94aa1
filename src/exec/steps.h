// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The commands of a program, each with what changes as it runs and with links to what comes next.
#ifndef EXEC_STEPS_H
#define EXEC_STEPS_H

#include "char-map.h"
#include "script/program.h"

enum range_state { RANGE_WAITING, RANGE_ACTIVE, RANGE_SPENT };

enum address_bit { FIRST_ADDRESS = 1, LAST_ADDRESS = 2 };

// Null in place of a step is the end of the script.
struct step {
    const struct command *command;
    char letter;
    bool unconditional;
    bool may_be_skipped;   // a shortcut can tell when it would do nothing
    unsigned char matched; // a set of `enum address_bit`: the regex addresses that ever have
    enum range_state range;
    struct step *next;
    struct step *otherwise; // when the address does not select the line
    struct step *jump;
    uintmax_t range_end;    // of addr,+N and addr,~N
    uintmax_t replacements; // that s has made
    struct char_map *map;   // of y, once it has run
};

struct steps {
    struct step *all;
    size_t count;
    struct step *first;
};

// Labels and braces that do nothing are left out of the links, unless `visits_all` is set.
struct steps steps_new(const struct program *program, bool visits_all);

void steps_reset_ranges(const struct steps *steps);

uintmax_t steps_replacements(const struct steps *steps);

void steps_free(struct steps *steps);

// The map for a y command. `transliteration` has to outlive it.
struct char_map *transliteration_map(const struct transliteration *transliteration);

static inline struct char_map *step_char_map(struct step *step) {
    if (!step->map)
        step->map = transliteration_map(step->command->transliteration);
    return step->map;
}

#endif
