// The L command: a text with its paragraphs filled.
#ifndef EXEC_FILL_H
#define EXEC_FILL_H

#include "exec/output.h"

void fill_text(struct output *output, struct slice text, uintmax_t width, struct buffer *scratch);

#endif
