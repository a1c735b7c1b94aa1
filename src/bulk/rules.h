// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Long scripts are mostly rules: commands that do nothing unless some literal is in the pattern
// space. For a series of them, one scan for all the literals says which can fire.
#ifndef BULK_RULES_H
#define BULK_RULES_H

#include "exec/regexes.h"
#include "exec/space.h"
#include "exec/steps.h"

struct rule_index;

// Marks the steps that it covers as `may_be_skipped`.
struct rule_index *rule_index_new(const struct steps *steps, struct regexes *regexes);

// The first step, from `step` on, that may do something to the pattern space as it is.
struct step *rule_index_skip(const struct rule_index *index, struct step *step,
                             const struct space *pattern_space);

void rule_index_free(struct rule_index *index);

#endif
