// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/list.h"

enum { LONGEST_FORM = 4, ESCAPE = 033, FLUSH_AT = 64 * 1024 };

static size_t spell(unsigned char byte, bool as_psed, char form[LONGEST_FORM]) {
    if (ascii_is_printable(byte) && byte != '\\') {
        form[0] = (char)byte;
        return 1;
    }
    form[0] = '\\';
    form[1] = (char)(byte == '\\' ? byte : ascii_escape_letter((char)byte));
    if (as_psed && one_of(byte, "\b\v\033"))
        form[1] = byte == ESCAPE ? 'e' : '\0';
    if (form[1])
        return 2;
    for (size_t i = 3; i > 0; i--, byte >>= 3)
        form[i] = (char)('0' + (byte & 7));
    return LONGEST_FORM;
}

// How many bytes at the start stand for themselves.
static size_t plain_length(struct slice text) {
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    size_t len = 0;
    for (uint64_t word; text.len - len >= sizeof word; len += sizeof word) {
        memcpy(&word, text.data + len, sizeof word);
        // A top bit shows for a byte below a blank, above a tilde, or equal to a backslash.
        if ((word | (word - ones * ' ') | (word + ones) | ((word ^ ones * '\\') - ones)) & ones
                                                                                               << 7)
            break;
    }
    while (len < text.len && ascii_is_printable(text.data[len]) && text.data[len] != '\\')
        len++;
    return len;
}

void list_text(struct output *output, struct slice text, uintmax_t width, bool as_psed,
               struct buffer *scratch) {
    scratch->len = 0;
    output_settle(output);
    uintmax_t column = 0;
    for (size_t i = 0; i < text.len; i++) {
        const size_t room =
            width == 0 ? FLUSH_AT : (size_t)MIN(width - MIN(column + 1, width), FLUSH_AT);
        const size_t plain = plain_length(slice_range(text, i, i + MIN(text.len - i, room)));
        buffer_append_padded(scratch, slice_range(text, i, i + plain));
        column += plain;
        if ((i += plain) == text.len)
            break;
        char form[LONGEST_FORM] = {0};
        const size_t len = spell((unsigned char)text.data[i], as_psed, form);
        if (width > 0 && column + len >= width) {
            buffer_push(scratch, '\\');
            buffer_push(scratch, output->delimiter);
            column = 0;
        }
        memcpy(buffer_reserve(scratch, sizeof form), form, sizeof form);
        scratch->len += len;
        column += len;
        if (scratch->len >= FLUSH_AT) {
            output_raw(output, buffer_slice(scratch));
            scratch->len = 0;
        }
    }
    buffer_push(scratch, '$');
    output_line(output, buffer_slice(scratch), true, NULL);
}
