// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A matcher for each regex of the program, and the memory of which one the empty regex stands for.
#ifndef EXEC_REGEXES_H
#define EXEC_REGEXES_H

#include "diag.h"
#include "match/matcher.h"
#include "script/error.h"

struct regexes {
    const struct program *program;
    struct matcher **matchers; // null for an empty regex
    const struct regex *last;
    bool matched;     // some regex has, in this file
    bool *has_groups; // for each, whether s has used it
    struct match_cache cache;
};

void regexes_init(struct regexes *regexes, const struct program *program);
void regexes_free(struct regexes *regexes);

// The regex that runs for `regex`, which may be the empty one. It becomes the last one used.
static inline const struct regex *regexes_use(struct regexes *regexes, const struct regex *regex) {
    if (regex->pattern)
        regexes->last = regex;
    else if (!regexes->last)
        script_fail_late(regexes->program, _("no previous regular expression"));
    return regexes->last;
}

static inline struct matcher *regexes_matcher(const struct regexes *regexes,
                                              const struct regex *regex) {
    return regexes->matchers[regex->index];
}

// For an s with the empty regex, which stands for `regex`: exits if it names a group that is not
// there.
void regexes_check_references(struct regexes *regexes, const struct substitution *substitution,
                              const struct regex *regex);

#endif
