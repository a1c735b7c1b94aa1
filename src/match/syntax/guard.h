// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// On a few patterns gnulib regex recurses without bound, as on (|)(\1\1)*, or loops for ever, as
// on (|a|b*)+. Those are kept from it where another engine can read them; see trust.h. The other
// calls are watched, and the crash or the hang becomes a message and status 4.
//
// This works with signals and a timer, of which a process has one set, and it can end the
// program. So work done ahead, on any thread, never runs a pattern that has hazards.
#ifndef MATCH_SYNTAX_GUARD_H
#define MATCH_SYNTAX_GUARD_H

#include <stdbool.h>
#include <stddef.h>

struct hazards {
    bool may_overflow;
    bool may_loop;
};

enum { COMPILE_MILLISECONDS = 10000 };

// Abandons work done ahead if there are hazards. Call this before allocating for it.
void guard_claim(struct hazards hazards);

// A call that may loop is given so much processor time.
void guard_enter(struct hazards hazards, size_t milliseconds);
void guard_leave(struct hazards hazards);

#endif
