// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Backtracking is usually many times as fast as gnulib, and now and then far slower. So its work
// is counted, and set against what gnulib's two engines would have spent on the same text. The
// accounts run on from one search to the next: a text or a file has one budget, not each match.
// The unit is the cost of scanning one byte, or roughly a nanosecond.
#ifndef MATCH_ENGINES_BUDGET_H
#define MATCH_ENGINES_BUDGET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How much a search may cost.
enum effort {
    EFFORT_OF_DFA,   // what it would cost to have dfa look at the text first
    EFFORT_OF_REGEX, // a part of what gnulib regex would spend
    EFFORT_ANY,      // except at the few branch points that a memo cannot cover
};

struct budget {
    int64_t over_dfa;   // saved by not asking dfa first
    int64_t over_regex; // saved by not asking regex
    int64_t rate;       // allowed for each byte that regex would go over
    int64_t group_rate; // and for each byte of a match in which it would find the groups
    bool rescans;       // regex goes over the text anew for each attempt, as we do
    uint32_t searches;
    uint32_t next_sample; // the number of the next search that has to be metered
    uint32_t last_sample;
};

// The count of one search.
struct meter {
    int64_t spent;
    int64_t earned;
    int64_t limit; // of spent less earned
    int64_t rate;
    bool rescans;
    bool may_borrow; // what is earned can be spent at once
    size_t attempt;  // where the latest one started
    size_t reach;    // and how far it has got
};

enum { COST_OF_CALLOUT = 12, COST_OF_ATTEMPT = 20 };

struct budget budget_new(int64_t rate, int64_t group_rate, bool rescans);

// Counting slows a search down. While the accounts are sound, a sample will do.
static inline bool budget_waives_meter(struct budget *budget) {
    return ++budget->searches < budget->next_sample;
}

// For a search from `start` with `len` bytes to go. False if there is nothing to spend.
bool budget_open(const struct budget *budget, enum effort effort, size_t start, size_t len,
                 struct meter *meter);

// Counts a branch at `at`, after which `run` bytes may be scanned. False if that is too much.
static inline bool meter_count(struct meter *meter, size_t attempt, size_t at, size_t run) {
    if (attempt != meter->attempt) {
        meter->attempt = attempt;
        meter->earned += COST_OF_ATTEMPT;
        if (meter->rescans || meter->reach < attempt)
            meter->reach = attempt;
    }
    if (at + run > meter->reach) {
        meter->earned += meter->rate * (int64_t)(at + run - meter->reach);
        meter->reach = at + run;
    }
    meter->spent += COST_OF_CALLOUT + (int64_t)run;
    return meter->spent - (meter->may_borrow ? meter->earned : 0) <= meter->limit;
}

// Books a search that got `covered` bytes further. `matched` is the length of its match, or
// SIZE_MAX if it found none.
void budget_close(struct budget *budget, const struct meter *meter, enum effort effort,
                  size_t covered, size_t matched);

// Books a search that ran out.
void budget_overrun(struct budget *budget, const struct meter *meter, enum effort effort);

// These book what gnulib has done in our place.
void budget_note_dfa(struct budget *budget, size_t len, bool rejected);
void budget_note_regex(struct budget *budget, size_t covered);

#endif
