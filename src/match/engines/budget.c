// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/budget.h"

#include "minmax.h"
#include "tuning.h"

enum {
    // What gnulib takes, on the low side.
    DFA_PER_BYTE = 2,
    DFA_PER_CALL = 60,
    REGEX_PER_CALL = 200,
    // An account starts with what the engine would cost to compile, and saves up no more.
    DFA_CREDIT = 50000,
    REGEX_CREDIT = 200000,
    UNMEMOIZED_CREDIT = 1000000,
    // After running out, backtracking rests until the others have done so many times its work.
    REST = 8,
    // A second compiled form of the pattern pays after so many searches.
    SAMPLING_PAYS_AFTER = 256,
    MEAN_SAMPLE_GAP = 100,
};

struct budget budget_new(int64_t rate, int64_t group_rate, bool rescans) {
    return (struct budget){DFA_CREDIT, REGEX_CREDIT, rate, group_rate, rescans, .searches = 0};
}

bool budget_open(const struct budget *budget, enum effort effort, size_t start, size_t len,
                 struct meter *meter) {
    *meter = (struct meter){.rate = budget->rate,
                            .rescans = budget->rescans,
                            .may_borrow = effort != EFFORT_OF_DFA,
                            .attempt = start,
                            .reach = start};
    if (effort == EFFORT_ANY) {
        meter->limit = UNMEMOIZED_CREDIT;
        return true;
    }
    if (tuning.stingy || budget->over_regex < 0 ||
        (effort == EFFORT_OF_DFA && budget->over_dfa < 0))
        return false;
    meter->limit = effort == EFFORT_OF_DFA ? budget->over_dfa + (int64_t)(len / 4)
                                           : budget->over_regex + REGEX_PER_CALL;
    return true;
}

// Returns how many searches the one just metered stands for. The gaps vary, so that they cannot
// fall into step with the input.
static int64_t take_sample(struct budget *budget) {
    const uint32_t gap = MIN(budget->searches - budget->last_sample, 2 * MEAN_SAMPLE_GAP);
    budget->last_sample = budget->next_sample = budget->searches;
    return MAX(gap, 1);
}

static void plan_sample(struct budget *budget) {
    const bool sound = budget->over_dfa >= DFA_CREDIT / 2 && budget->over_regex >= REGEX_CREDIT / 2;
    if (sound && (budget->searches >= SAMPLING_PAYS_AFTER || tuning.eager))
        budget->next_sample += 1 + (budget->searches * 0x9e3779b9U >> 16) % (2 * MEAN_SAMPLE_GAP);
}

static void deposit(int64_t *account, int64_t amount, int64_t most) {
    *account = MIN(*account + amount, most);
}

void budget_close(struct budget *budget, const struct meter *meter, enum effort effort,
                  size_t covered, size_t matched) {
    const bool found = matched != SIZE_MAX;
    const int64_t weight = take_sample(budget);
    // dfa can only spare us the searches that fail.
    if (effort == EFFORT_OF_DFA)
        deposit(&budget->over_dfa,
                weight *
                    (DFA_PER_CALL + DFA_PER_BYTE * (int64_t)covered - (found ? 0 : meter->spent)),
                DFA_CREDIT);
    const int64_t groups = found ? budget->group_rate * (int64_t)matched : 0;
    if (effort == EFFORT_ANY)
        budget_note_regex(budget, covered);
    else if (found || effort == EFFORT_OF_REGEX)
        deposit(&budget->over_regex,
                weight * (REGEX_PER_CALL + meter->earned + groups - meter->spent), REGEX_CREDIT);
    plan_sample(budget);
}

void budget_overrun(struct budget *budget, const struct meter *meter, enum effort effort) {
    take_sample(budget);
    if (effort == EFFORT_OF_DFA)
        budget->over_dfa = -MIN(meter->spent, meter->limit) - 1;
    else
        budget->over_regex = -REST / 2 * meter->spent - 1;
}

// When dfa rejects a text, it is not known what backtracking would have spent on it. A little is
// paid back, so that it gets another try in time.
void budget_note_dfa(struct budget *budget, size_t len, bool rejected) {
    const int64_t cost = DFA_PER_CALL + DFA_PER_BYTE * (int64_t)len;
    deposit(&budget->over_dfa, rejected ? cost / REST / 2 : cost, DFA_CREDIT);
}

void budget_note_regex(struct budget *budget, size_t covered) {
    deposit(&budget->over_regex, REGEX_PER_CALL + budget->rate * (int64_t)covered, REGEX_CREDIT);
}
