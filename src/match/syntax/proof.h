// When does a backtracking engine give POSIX's answer? POSIX wants the longest match at the
// leftmost place; backtracking returns the first that it comes to.
#ifndef MATCH_SYNTAX_PROOF_H
#define MATCH_SYNTAX_PROOF_H

#include "match/syntax/tree.h"

// Ordered from the weakest guarantee to the strongest.
enum fidelity {
    FIDELITY_NONE,
    FIDELITY_START,      // whether there is a match, and where it starts
    FIDELITY_EXHAUSTIVE, // of all the ways to match there, the first of the longest is right
    FIDELITY_FIRST,      // the first match is right
};

// How much slower than linear backtracking can get.
enum risk {
    RISK_NONE,
    RISK_POLYNOMIAL, // matters on long texts
    RISK_EXPONENTIAL,
};

struct proof {
    enum fidelity fidelity;
    bool covers_groups; // if not, the fidelity is for the whole match only
    enum risk risk;
};

// Without `wide`, the result holds only for texts whose characters are all one byte long.
struct proof prove(const struct tree *tree, bool wide);

#endif
