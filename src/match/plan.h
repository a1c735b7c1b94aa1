// The inside of a matcher, shared by matcher.c, which plans, and search.c, which follows the plan.
#ifndef MATCH_PLAN_H
#define MATCH_PLAN_H

#include "diag.h"
#include "match/engines/backtrack.h"
#include "match/engines/dfa.h"
#include "match/engines/literal.h"
#include "match/engines/perl.h"
#include "match/engines/prefilter.h"
#include "match/matcher.h"
#include "match/resume.h"

// An engine is null if it does not suit the pattern, or has not been set up yet.
struct matcher {
    struct direct *direct;
    struct span *groups;
    struct required *required;
    struct backtracker *backtracker;
    struct perl *perl;
    struct reach *reach;
    bool planned;
    bool looked_for_required;
    bool looked_for_reach;
    size_t work;
    size_t group_count;
    struct regex_spec spec;
    struct tree tree;
    struct reference reference;
    struct dfa *sieve;
    struct pool pool;
};

// Counts a search of `len` bytes, and makes the plan once there have been enough.
void plan_if_it_pays(struct matcher *matcher, size_t len);

const struct required *required_of(struct matcher *matcher);

// The time and memory that gnulib regex needs to compile grow with the square of this.
enum { MOST_OPTIONAL_COPIES = 5000 };
#define TOO_HEAVY N_("regular expression is too large: more than %d optional repeats")

static inline bool too_heavy_for_reference(const struct tree *tree) {
    return tree->optional_copies > MOST_OPTIONAL_COPIES;
}

#endif
