// Long scripts are mostly rules: commands that do nothing unless some literal is in the pattern
// space. For a row of them, one scan for all the literals says which can fire.
#include <config.h>

#include "exec/machine.h"

#include <stdlib.h>

#include "dictionary.h"
#include "minmax.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    FEWEST_RULES = 12,
    MOST_RULES = 1024,
    MOST_LITERAL_BYTES = 16 * 1024,
    // Each rule that fires brings another scan, so on a long text they are better off alone.
    LONGEST_TEXT = 2048,
    // Costs, in bytes scanned.
    COST_OF_RULE = 6,
    COST_OF_SCAN = 16,
    MOST_CREDIT = 20000,
    HOLIDAY = 50000,
};

struct rules {
    struct step *steps[MOST_RULES + 1]; // and then the step after them
    size_t count;
    struct dictionary *dictionary;
    const struct space *scanned; // and `version` say what `candidates` is for
    uintmax_t version;
    uint64_t candidates[MOST_RULES / 64];
    ptrdiff_t credit; // work saved less work done, in bytes scanned
    unsigned holiday; // calls to sit out after the credit ran out
    struct rules *next;
};

// The regex without whose match the step does nothing, or null.
static const struct regex *condition_of(const struct step *step) {
    const struct command *command = step->command;
    if (step->unconditional)
        return step->letter == 's' ? command->substitution->regex : NULL;
    return command->last.kind == ADDRESS_NONE && !command->negated ? command->first.regex : NULL;
}

static const struct finder *literals_of(const struct machine *machine, const struct step *step) {
    const struct regex *regex = step && !step->rules ? condition_of(step) : NULL;
    return regex && regex->pattern ? matcher_required(matcher_of(machine, regex)) : NULL;
}

static bool starts_a_row(const struct machine *machine, const struct step *step) {
    for (size_t count = tuning.eager ? 2 : FEWEST_RULES; count > 0; count--, step = step->otherwise)
        if (!literals_of(machine, step))
            return false;
    return true;
}

static struct rules *index_row(const struct machine *machine, struct step *step) {
    struct rules *rules = xzalloc(sizeof *rules);
    struct word *words = xnmalloc((size_t)MOST_RULES * FINDER_MOST_NEEDLES, sizeof *words);
    size_t word_count = 0;
    size_t bytes = 0;
    for (const struct finder *literals; rules->count < MOST_RULES && bytes < MOST_LITERAL_BYTES &&
                                        (literals = literals_of(machine, step)) != NULL;
         step = step->otherwise) {
        for (size_t i = 0; i < literals->count; i++) {
            words[word_count++] = (struct word){literals->needles[i], (uint32_t)rules->count};
            bytes += literals->needles[i].len;
        }
        step->rules = rules;
        step->rule = rules->count;
        rules->steps[rules->count++] = step;
    }
    rules->steps[rules->count] = step;
    rules->dictionary = dictionary_new(words, word_count);
    free(words);
    return rules;
}

void rules_build(struct machine *machine) {
    for (size_t i = 0; !machine->tracing && i < machine->program->count; i++) {
        if (starts_a_row(machine, &machine->steps[i])) {
            struct rules *rules = index_row(machine, &machine->steps[i]);
            rules->next = machine->rules;
            machine->rules = rules;
        }
    }
}

static size_t next_candidate(const struct rules *rules, size_t rule) {
    for (; rule < rules->count; rule = (rule / 64 + 1) * 64) {
        const uint64_t rest = rules->candidates[rule / 64] >> rule % 64;
        if (rest)
            return rule + (size_t)__builtin_ctzll(rest);
    }
    return rules->count;
}

// Where most rules fire, as in a program that computes, scanning costs more than it saves.
static void scan(struct rules *rules, const struct space *pattern) {
    memset(rules->candidates, 0, sizeof rules->candidates);
    dictionary_scan(rules->dictionary, space_text(pattern), rules->candidates);
    rules->scanned = pattern;
    rules->version = pattern->version;
    rules->credit =
        MIN(rules->credit, MOST_CREDIT) - (ptrdiff_t)space_text(pattern).len - COST_OF_SCAN;
    if (rules->credit < -MOST_CREDIT) {
        rules->credit = 0;
        rules->holiday = HOLIDAY;
    }
}

struct step *rules_skip(struct machine *machine, struct step *step) {
    const struct space *pattern = machine->pattern;
    while (step && step->rules && space_text(pattern).len <= LONGEST_TEXT) {
        struct rules *rules = step->rules;
        if (rules->holiday > 0) {
            rules->holiday--;
            break;
        }
        if (rules->scanned != pattern || rules->version != pattern->version)
            scan(rules, pattern);
        const size_t rule = next_candidate(rules, step->rule);
        rules->credit += (ptrdiff_t)(rule - step->rule) * COST_OF_RULE;
        if (rule > step->rule)
            machine->last_regex = condition_of(rules->steps[rule - 1]);
        step = rules->steps[rule];
        if (rule < rules->count)
            break;
    }
    return step;
}

void rules_free(struct machine *machine) {
    while (machine->rules) {
        struct rules *next = machine->rules->next;
        dictionary_free(machine->rules->dictionary);
        free(machine->rules);
        machine->rules = next;
    }
}
