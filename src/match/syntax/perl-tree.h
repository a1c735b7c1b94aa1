// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The syntax tree of a Perl-style pattern, so that it gets the prefilter and the quick engines that
// a POSIX pattern gets. PCRE2 has already found the pattern valid.
//
// Much of Perl's syntax has no node of its own. The tree then stands for a looser pattern, which
// matches wherever the real one does: what takes no text, such as a look-around, is an empty
// NODE_SEQUENCE; and what may take any, such as \X or a call of a group, is a NODE_BACKREF with the
// number 0.
#ifndef MATCH_SYNTAX_PERL_TREE_H
#define MATCH_SYNTAX_PERL_TREE_H

#include "match/syntax/tree.h"

// The tree has no root if anything in the pattern is in doubt, such as a verb.
struct tree perl_tree_parse(const struct regex_spec *spec, struct pool *pool);

// For such a pattern, a tree that has only the characters outside all groups. It is good for
// finding a required literal, and for nothing else. It has no root if even those are in doubt.
struct tree perl_tree_outline(const struct regex_spec *spec, struct pool *pool);

#endif
