// The input files of a run, one after another.
#ifndef JOB_OPERANDS_H
#define JOB_OPERANDS_H

#include "job/options.h"

struct operand {
    char *name; // owned
};

// Set the first member and zero the rest.
struct operands {
    const struct run_options *options;
    size_t next;
};

// False if there are no more.
bool operands_next(struct operands *operands, struct operand *operand);

// Whether there are enough of them for threads to pay.
bool operands_are_many(const struct operands *operands);

void operand_free(struct operand *operand);

#endif
