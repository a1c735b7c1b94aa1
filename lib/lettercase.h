// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Conversion to upper and lower case in the user's locale.
#ifndef LETTERCASE_H
#define LETTERCASE_H

#include <limits.h>

#include "buffer.h"

enum letter_case { CASE_KEEP, CASE_UPPER, CASE_LOWER };

// What libc has answered so far, for each case. All zeros is empty.
struct case_tables {
    // What each byte becomes, where both it and the result are whole characters; otherwise 0. In
    // Turkish even the ASCII letter i is not such a byte.
    char bytes[CASE_LOWER + 1][UCHAR_MAX + 1];
    struct case_table *tables[CASE_LOWER + 1];
};

void case_tables_free(struct case_tables *tables);

void append_in_case_slowly(struct case_tables *tables, struct buffer *out, struct slice text,
                           enum letter_case letter_case);

// Appends padded `text` in the given case. Bytes that are not letters, valid or not, are copied.
static inline void append_in_case(struct case_tables *tables, struct buffer *out, struct slice text,
                                  enum letter_case letter_case) {
    const char *bytes = tables->bytes[letter_case];
    if (letter_case == CASE_KEEP)
        buffer_append_padded(out, text);
    else if (text.len == 1 && bytes[(unsigned char)text.data[0]])
        buffer_push(out, bytes[(unsigned char)text.data[0]]);
    else
        append_in_case_slowly(tables, out, text, letter_case);
}

#endif
