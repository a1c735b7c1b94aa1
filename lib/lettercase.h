// Conversion to upper and lower case in the user's locale.
#ifndef LETTERCASE_H
#define LETTERCASE_H

#include "buffer.h"

enum letter_case { CASE_KEEP, CASE_UPPER, CASE_LOWER };

// What libc has answered so far, for each case. All zeros is empty.
struct case_tables {
    struct case_table *tables[CASE_LOWER + 1];
};

void case_tables_free(struct case_tables *tables);

// Appends padded `text` in the given case. Bytes that are not letters, valid or not, are copied.
void append_in_case(struct case_tables *tables, struct buffer *out, struct slice text,
                    enum letter_case letter_case);

#endif
