// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/rules.h"

#include <stdlib.h>

#include "backoff.h"
#include "tuning.h"
#include "word-set.h"
#include "xalloc.h"

enum {
    FEWEST_RULES = 12,
    MOST_RULES = 1024,
    MOST_LITERALS = 2 * FINDER_MOST_NEEDLES, // of one rule
    // The text is scanned again after each edit, so a longer text is left to the rules one by one.
    LONGEST_TEXT = 2048,
    COST_OF_RULE = 6, // in bytes scanned
    COST_OF_SCAN = 16,
};

// Rules that follow one another in the script.
struct series {
    struct step *steps[MOST_RULES + 1]; // and then the step after them
    size_t count;
    const struct word_set *literals;
    const uint16_t *rules;       // for each of those
    const struct space *scanned; // `candidates` is for this space, at this `version`
    uintmax_t version;
    uint64_t candidates[MOST_RULES / 64];
    struct backoff backoff; // while it waits, the rules are tried without a scan
};

struct rule_index {
    struct regexes *regexes;
    const struct step *steps;
    struct pool pool;
    struct {
        struct series *series;
        size_t rule;
    } places[]; // for each step
};

// The regex without whose match the step does nothing, or null.
static const struct regex *condition_of(const struct step *step) {
    const struct command *command = step->command;
    if (step->unconditional)
        return step->letter == 's' ? command->substitution->regex : NULL;
    return command->last.kind == ADDRESS_NONE && !command->negated ? command->first.regex : NULL;
}

// Stores the literals of which the rule needs one, and returns how many they are; 0 if it is no
// rule.
static size_t literals_of(const struct rule_index *index, const struct step *step,
                          struct slice words[MOST_LITERALS]) {
    const struct regex *regex = step && !step->may_be_skipped ? condition_of(step) : NULL;
    const struct finder *finders[2] = {0};
    if (regex && regex->pattern)
        finders[0] = matcher_required(regexes_matcher(index->regexes, regex), &finders[1]);
    size_t count = 0;
    for (size_t i = 0; i < 2 && finders[i]; i++)
        for (size_t needle = 0; needle < finders[i]->count; needle++)
            words[count++] = finders[i]->needles[needle];
    return count;
}

static bool starts_a_series(const struct rule_index *index, const struct step *step) {
    for (size_t count = tuning.eager ? 2 : FEWEST_RULES; count > 0; count--, step = step->otherwise)
        if (!literals_of(index, step, (struct slice[MOST_LITERALS]){0}))
            return false;
    return true;
}

static void index_series(struct rule_index *index, struct step *step) {
    struct series *series = pool_alloc(&index->pool, sizeof *series);
    struct buffer literals = {0};
    struct buffer rules = {0};
    struct slice words[MOST_LITERALS];
    for (size_t count; series->count < MOST_RULES && (count = literals_of(index, step, words)) > 0;
         step = step->otherwise) {
        buffer_append(&literals, (struct slice){(const char *)words, count * sizeof *words});
        for (const uint16_t rule = (uint16_t)series->count; count > 0; count--)
            buffer_append(&rules, (struct slice){(const char *)&rule, sizeof rule});
        step->may_be_skipped = true;
        index->places[step - index->steps].series = series;
        index->places[step - index->steps].rule = series->count;
        series->steps[series->count++] = step;
    }
    series->steps[series->count] = step;
    series->rules = (const void *)pool_take(&index->pool, &rules).data;
    const struct slice all = pool_take(&index->pool, &literals);
    series->literals = word_set_new((const void *)all.data, all.len / sizeof *words, FOLD_ASCII,
                                    false, &index->pool);
}

struct rule_index *rule_index_new(const struct steps *steps, struct regexes *regexes) {
    struct rule_index *index = xzalloc(sizeof *index + steps->count * sizeof *index->places);
    index->regexes = regexes;
    index->steps = steps->all;
    for (struct step *step = steps->all; step < steps->all + steps->count; step++)
        if (starts_a_series(index, step))
            index_series(index, step);
    return index;
}

static size_t next_candidate(const struct series *series, size_t rule) {
    for (; rule < series->count; rule = (rule / 64 + 1) * 64) {
        const uint64_t rest = series->candidates[rule / 64] >> rule % 64;
        if (rest)
            return rule + (size_t)__builtin_ctzll(rest);
    }
    return series->count;
}

static void scan(struct series *series, const struct space *pattern_space) {
    memset(series->candidates, 0, (series->count + 63) / 64 * sizeof *series->candidates);
    const struct slice text = space_text(pattern_space);
    for (size_t at = 0; (at = word_set_candidate(series->literals, text, at, text.len)) < text.len;
         at++)
        for (struct word_match word = {0};
             word_set_next(series->literals, slice_from(text, at), &word);)
            series->candidates[series->rules[word.index] / 64] |= UINT64_C(1)
                                                                  << series->rules[word.index] % 64;
    series->scanned = pattern_space;
    series->version = pattern_space->version;
}

struct step *rule_index_skip(const struct rule_index *index, struct step *step,
                             const struct space *pattern_space) {
    while (step && step->may_be_skipped && space_text(pattern_space).len <= LONGEST_TEXT) {
        struct series *series = index->places[step - index->steps].series;
        const size_t first = index->places[step - index->steps].rule;
        const bool needs_scan =
            series->scanned != pattern_space || series->version != pattern_space->version;
        if (needs_scan && backoff_says_skip(&series->backoff))
            break;
        if (needs_scan)
            scan(series, pattern_space);
        const size_t rule = next_candidate(series, first);
        // Where most rules fire, as in a program that computes, scanning costs more than it saves.
        if (needs_scan)
            backoff_after(&series->backoff, (rule - first) * COST_OF_RULE >=
                                                space_text(pattern_space).len + COST_OF_SCAN);
        if (rule > first)
            count_use(PATH_RULES);
        if (rule > first && index->regexes->program->uses_empty_regex)
            index->regexes->last = condition_of(series->steps[rule - 1]);
        step = series->steps[rule];
        if (rule < series->count)
            break;
    }
    return step;
}

void rule_index_free(struct rule_index *index) {
    if (index)
        pool_free(&index->pool);
    free(index);
}
