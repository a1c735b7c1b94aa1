// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/ends.h"

#include "diff/linediff.h"
#include "scan.h"

void ends_reset(struct buffer *ends) {
    ends->len = 0;
    buffer_push(ends, END_AS_USUAL);
}

void ends_strip(struct buffer *ends, struct slice line, char delimiter, struct buffer *out) {
    for (size_t len; (len = scan_byte(line, '\n')) < line.len; line = slice_from(line, len + 1)) {
        const bool crlf = len > 0 && line.data[len - 1] == '\r';
        buffer_append(out, slice_range(line, 0, len - crlf));
        buffer_push(ends, crlf ? END_CRLF : END_LF);
        if (delimiter == '\n')
            return;
        buffer_push(out, '\n');
    }
    line.len -= line.len > 0 && line.data[line.len - 1] == delimiter;
    buffer_append(out, line);
    buffer_push(ends, END_AS_USUAL);
}

// A line that survived the edit keeps its end. Changed lines take the ends of those they replaced,
// in order, and the last of them that of the last.
static void match_lines(struct slice ends, struct slice old, struct slice new, struct buffer *out) {
    struct buffer texts[2] = {0};
    struct line_table tables[2];
    for (size_t i = 0; i < 2; i++) {
        buffer_append(&texts[i], i == 0 ? old : new);
        buffer_push(&texts[i], '\n');
        tables[i] = line_table_make(buffer_slice(&texts[i]));
    }
    line_diff(&tables[0], &tables[1], DIFF_FULL_EFFORT);
    for (size_t from = 0, to = 0; to < tables[1].count; to++) {
        const bool changed = tables[1].changed[to];
        const bool ends_change = !changed || !tables[1].changed[to + 1];
        if (changed && !ends_change)
            from += tables[0].changed[from];
        while (ends_change && tables[0].changed[from])
            from++;
        from += !changed;
        buffer_push(out, ends.data[from > 0 ? from - 1 : 0]);
    }
    for (size_t i = 0; i < 2; i++) {
        line_table_free(&tables[i]);
        buffer_free(&texts[i]);
    }
}

void ends_follow_edit(struct buffer *ends, struct slice old, struct slice new) {
    const size_t count = scan_count(new, '\n') + 1;
    const struct slice list = buffer_slice(ends);
    if (slice_has(list, END_LF) && slice_has(list, END_CRLF)) {
        struct buffer matched = {0};
        match_lines(list, old, new, &matched);
        buffer_free(ends);
        *ends = matched;
    } else if (count != list.len) {
        const int end = slice_has(list, END_LF)     ? END_LF
                        : slice_has(list, END_CRLF) ? END_CRLF
                                                    : END_AS_USUAL;
        ends->len = 0;
        memset(buffer_reserve(ends, count), end, count);
        ends->len = count;
    }
}
