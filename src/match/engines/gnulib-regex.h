// The reference engine: gnulib regex, which defines what a basic or extended regex matches.
#ifndef MATCH_ENGINES_GNULIB_REGEX_H
#define MATCH_ENGINES_GNULIB_REGEX_H

#include <regex.h>

#include "match/spec.h"
#include "match/syntax/guard.h"

// Set the first three members and zero the rest. Compiling happens on first use.
struct reference {
    const struct regex_spec *spec;
    bool stacked_star; // allow a** in a basic regex
    struct hazards hazards;
    regex_t *compiled[2]; // without and with the tracking of groups
    struct re_registers registers;
};

reg_syntax_t reference_syntax(const struct reference *reference);

// Returns null, or the reason why the pattern is invalid.
const char *reference_compile(struct reference *reference, enum want want);

// For a pattern that has been compiled.
size_t reference_group_count(const struct reference *reference);

// Finds the leftmost longest match at or after `from`. Unless only its existence is wanted,
// `groups` receives the match and every group.
bool reference_search(struct reference *reference, struct slice text, size_t from, enum want want,
                      struct span *groups);

// For a pattern that has been compiled with WANT_EXISTS.
bool reference_matches_all(const struct reference *reference, struct slice text);

void reference_free(struct reference *reference);

#endif
