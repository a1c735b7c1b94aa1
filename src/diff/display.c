// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/display.h"

#include "chars.h"
#include "diag.h"
#include "diff/worddiff.h"

#define REVERSE "\33[7m"
#define REVERSE_OFF "\33[27m"

enum {
    LONG_LINE = 500, // bytes
    MARGIN = 40,     // that are kept on each side of a change
};

// 2 for CR LF, 1 for LF, and 0 for a last line that has no end.
static size_t end_length(struct slice line) {
    if (line.len == 0 || line.data[line.len - 1] != '\n')
        return 0;
    return line.len > 1 && line.data[line.len - 2] == '\r' ? 2 : 1;
}

static struct slice without_end(struct slice line, struct diff_style style) {
    const size_t end = end_length(line);
    return slice_range(line, 0, line.len - (style.hides_cr ? end : end > 0));
}

static bool changes_end(const struct slice pair[2]) {
    const size_t old = end_length(pair[SIDE_OLD]);
    const size_t new = end_length(pair[SIDE_NEW]);
    return old > 0 && new > 0 && old != new;
}

static void put(struct buffer *out, struct diff_style style, struct slice text) {
    (style.escapes ? chars_append_visible : buffer_append)(out, text);
}

static size_t next_boundary(struct slice text, size_t at) {
    for (size_t i = 1; i < UTF8_LONGEST && at < text.len && utf8_is_trail(text.data[at]); i++)
        at++;
    return at;
}

// Text in which nothing has changed. If it is cut, a margin stays at each end that is asked for.
static void put_unchanged(struct buffer *out, struct diff_style style, struct slice text,
                          bool keeps_start, bool keeps_end) {
    if (style.abridges && text.len > (size_t)3 * MARGIN) {
        const size_t cut = keeps_start ? next_boundary(text, MARGIN) : 0;
        const size_t resume = keeps_end ? next_boundary(text, text.len - MARGIN) : text.len;
        put(out, style, slice_range(text, 0, cut));
        buffer_printf(out, diag_plural("[... %zu byte ...]", "[... %zu bytes ...]", resume - cut),
                      resume - cut);
        text = slice_from(text, resume);
    }
    put(out, style, text);
}

void display_common(struct buffer *out, struct diff_style style, struct slice line) {
    style.abridges &= line.len > LONG_LINE;
    put_unchanged(out, style, without_end(line, style), true, false);
}

void display_changed(struct buffer *out, struct diff_style style, const struct slice pair[2],
                     enum side side) {
    style.hides_cr &= !changes_end(pair);
    const struct slice line = without_end(pair[side], style);
    style.abridges &= line.len > LONG_LINE;
    if (pair[!side].len == 0 || !(style.colour || style.abridges)) {
        put(out, style, line);
        return;
    }
    const struct hunks changes =
        word_diff(without_end(pair[SIDE_OLD], style), without_end(pair[SIDE_NEW], style));
    size_t done = 0;
    for (size_t i = 0; i < changes.count; i++) {
        const struct hunk change = changes.all[i];
        const struct slice words = slice_range(line, change.starts[side], change.ends[side]);
        const bool is_marked = style.colour && words.len > 0;
        put_unchanged(out, style, slice_range(line, done, change.starts[side]), i > 0, true);
        buffer_append_string(out, is_marked ? REVERSE : "");
        put(out, style, words);
        buffer_append_string(out, is_marked ? REVERSE_OFF : "");
        done = change.ends[side];
    }
    put_unchanged(out, style, slice_from(line, done), true, false);
}
