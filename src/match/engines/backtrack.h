// The backtracking engine: a basic or extended regex, translated for PCRE2's JIT and used as far
// as proof.h says that the result is POSIX's.
#ifndef MATCH_ENGINES_BACKTRACK_H
#define MATCH_ENGINES_BACKTRACK_H

#include "match/syntax/proof.h"
#include "match/text/subject.h"

struct backtracker;

// Null if this engine can do nothing for the pattern.
struct backtracker *backtracker_new(const struct tree *tree);

// What is proven for texts of one-byte characters.
struct proof backtracker_proof(const struct backtracker *backtracker);

// Whether a search of `len` bytes is risky enough to be worth a pass of the sieve first.
bool backtracker_needs_sieve(const struct backtracker *backtracker, size_t len);

// An UNSURE answer may still move `from` up to where the match starts.
enum verdict backtracker_search(struct backtracker *backtracker, struct subject *subject,
                                size_t *from, enum want want, struct span *groups);

void backtracker_free(struct backtracker *backtracker);

#endif
