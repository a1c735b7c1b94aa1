// Choosing the helpers that a program needs.
#ifndef S2P_HELPERS_H
#define S2P_HELPERS_H

#include "s2p/generator.h"

// Appends the parts of runtime.pl that `mentions` calls for.
void append_helpers(struct buffer *out, struct buffer *mentions);

#endif
