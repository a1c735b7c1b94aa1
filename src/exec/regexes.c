// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/regexes.h"

#include <stdlib.h>

#include "xalloc.h"

void regexes_init(struct regexes *regexes, const struct program *program) {
    *regexes =
        (struct regexes){program, xcalloc(program->regex_count + 1, sizeof(struct matcher *)),
                         .has_groups = xzalloc(program->regex_count + 1)};
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern)
            regexes->matchers[regex->index] = matcher_new(regex->pattern, &regexes->cache);
}

void regexes_free(struct regexes *regexes) {
    for (size_t i = 0; i < regexes->program->regex_count; i++)
        matcher_free(regexes->matchers[i]);
    free(regexes->matchers);
    free(regexes->has_groups);
    match_cache_free(&regexes->cache);
}

// GNU oddity: numbers are checked only the first time that the empty regex stands for an address.
void regexes_check_references(struct regexes *regexes, const struct substitution *substitution,
                              const struct regex *regex) {
    struct buffer message = {0};
    for (const struct part *part = substitution->parts; part; part = part->next)
        if (part->group_name && message.len == 0 &&
            pattern_group_number(regex->pattern, part->group_name) == UNSET)
            buffer_printf(&message, _("invalid reference \\g{%s} on `s' command's RHS"),
                          part->group_name);
    if (!regex->pattern->spec.substitutes && !regexes->has_groups[regex->index] &&
        substitution->highest_group > regex->group_count && message.len == 0 &&
        regexes->program->conformance == CONFORM_GNU)
        buffer_printf(&message, _("invalid reference \\%zu on `s' command's RHS"),
                      substitution->highest_group);
    if (message.len > 0)
        script_fail_late(regexes->program, buffer_string(&message));
    regexes->has_groups[regex->index] = true;
}
