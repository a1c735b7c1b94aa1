// On a few patterns gnulib regex recurses without bound, as on (|)(\1\1)*, or loops for ever, as
// on (|a|b*)+. No simple rule tells them from their harmless neighbours, so such calls are
// watched, and the crash or the hang becomes a message and status 4.
#ifndef MATCH_GUARD_H
#define MATCH_GUARD_H

#include <stdbool.h>
#include <stddef.h>

struct hazards {
    bool may_overflow;
    bool may_loop;
};

// `len` is the length of the text, which decides how long is too long.
void guard_enter(struct hazards hazards, size_t len);
void guard_leave(void);

#endif
