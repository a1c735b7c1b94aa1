// Unified diffs.
#ifndef DIFF_UNIFIED_H
#define DIFF_UNIFIED_H

#include "io/writer.h"

// Writes what `patch -p0` needs to turn the file `name` from `old` into `new`, both padded.
void diff_write(struct writer *out, const char *name, struct slice old, struct slice new,
                bool colour);

#endif
