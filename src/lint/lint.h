// --lint: likely mistakes in a script that compiles, and what in it is not portable.
#ifndef LINT_LINT_H
#define LINT_LINT_H

#include "script/program.h"

enum lint_level { LINT_OFF, LINT_MISTAKES, LINT_PORTABLE };

struct given_option {
    char letter;       // 0 if it has only a long form
    const char *name;  // null if it was given in the short form
    const char *value; // or null
};

struct lint_request {
    const struct program *program;
    enum lint_level level;
    const struct given_option *options;
    size_t option_count;
};

// Prints the findings on standard output. Returns whether there were none.
bool lint(struct lint_request request);

// For a program that failed to compile: prints the findings that may explain why.
void lint_unfinished(struct lint_request request);

#endif
