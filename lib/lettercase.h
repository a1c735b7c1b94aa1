// Conversion to upper and lower case in the user's locale.
#ifndef LETTERCASE_H
#define LETTERCASE_H

#include "buffer.h"

enum letter_case { CASE_KEEP, CASE_UPPER, CASE_LOWER };

// Appends padded `text` in the given case. Bytes that are not letters, valid or not, are copied.
void append_in_case(struct buffer *out, struct slice text, enum letter_case letter_case);

#endif
