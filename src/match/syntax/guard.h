// On a few patterns gnulib regex recurses without bound, as on (|)(\1\1)*, or loops for ever, as
// on (|a|b*)+. No simple rule tells them from their harmless neighbours, so such calls are
// watched, and the crash or the hang becomes a message and status 4.
#ifndef MATCH_SYNTAX_GUARD_H
#define MATCH_SYNTAX_GUARD_H

#include <stdbool.h>

struct hazards {
    bool may_overflow;
    bool may_loop;
};

enum { COMPILE_SECONDS = 10 };

// A call that may loop is given `seconds` of processor time.
void guard_enter(struct hazards hazards, unsigned seconds);
void guard_leave(void);

#endif
