// The one interface to regular expressions. Several engines stand behind it, and which of them
// runs never shows in a result.
#ifndef MATCH_MATCHER_H
#define MATCH_MATCHER_H

#include "match/spec.h"
#include "match/text/subject.h"

struct matcher;
struct direct;
struct finder;
struct tree;

// Null if the pattern is invalid; the caller then owns the message in `error`.
struct matcher *matcher_compile(const struct regex_spec *spec, struct regex_error *error);

void matcher_free(struct matcher *matcher);

// Searches from `from`, a character boundary. Returns null, or the match followed by its groups;
// as much of that as is wanted holds until the next search.
const struct span *matcher_search(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want);

const struct regex_spec *matcher_spec(const struct matcher *matcher);
size_t matcher_group_count(const struct matcher *matcher);

// The number of the Perl-style group called `name`, or UNSET.
size_t matcher_group_number(const struct matcher *matcher, const char *name);

// The syntax tree, or null for a Perl-style pattern and for one that only gnulib can read.
const struct tree *matcher_tree(const struct matcher *matcher);

// Appends the engines that will run on a long input.
void matcher_describe(struct matcher *matcher, struct buffer *out);

// The rest is for searching many lines at once.

// Strings of which every match contains one, or null.
const struct finder *matcher_required(struct matcher *matcher);

// An offset in the first line of `lines` that may have a match; their length if none may.
size_t matcher_first_candidate(struct matcher *matcher, struct slice lines);

// The direct engine if that is the first to be asked, or null. It can search in batches.
const struct direct *matcher_direct(const struct matcher *matcher);

#endif
