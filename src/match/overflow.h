// gnulib regex recurses without bound on a few patterns, such as (|)(\1\1)*, and no simple rule
// tells them from their harmless neighbours. This turns the crash into an error.
#ifndef MATCH_OVERFLOW_H
#define MATCH_OVERFLOW_H

#include <stdbool.h>

// While `on`, running out of stack ends the program with a message and status 4.
void overflow_watch(bool on);

#endif
