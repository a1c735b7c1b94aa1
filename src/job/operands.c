#include <config.h>

#include "job/operands.h"

#include <stdlib.h>

#include "tuning.h"
#include "xalloc.h"

bool operands_next(struct operands *operands, struct operand *operand) {
    const struct run_options *options = operands->options;
    if (operands->next >= (options->file_count > 0 ? options->file_count : 1))
        return false;
    *operand =
        (struct operand){xstrdup(options->file_count > 0 ? options->files[operands->next] : "-")};
    operands->next++;
    return true;
}

bool operands_are_many(const struct operands *operands) {
    enum { MANY = 32 };
    return operands->options->file_count >= (tuning.parallel ? 2 : MANY);
}

void operand_free(struct operand *operand) {
    free(operand->name);
    *operand = (struct operand){0};
}
