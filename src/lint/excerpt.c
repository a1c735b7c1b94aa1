// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lint/excerpt.h"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#include <wctype.h>

#include "chars.h"
#include "minmax.h"

enum {
    USUAL_WIDTH = 80,
    MARGINS = sizeof "  ...... " - 1, // some terminals wrap on reaching the last column
    LEAST_ROOM = 6,
};

static size_t room_for_text(void) {
    struct winsize size;
    const size_t width =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_WIDTH;
    return MAX(width, MARGINS + LEAST_ROOM) - MARGINS;
}

// A control character must not reach the terminal.
static struct slice shown_for(struct slice character) {
    const wint_t code = char_decode(character).code;
    return code != WEOF && iswprint(code) ? character : slice_of(code == '\t' ? " " : "?");
}

// Returns the columns that the text takes. `out` may be null.
static size_t show(struct buffer *out, struct slice text) {
    size_t width = 0;
    for (size_t at = 0; at < text.len; at += char_at(text, at).len) {
        const struct slice shown = shown_for(char_at(text, at));
        if (out)
            buffer_append(out, shown);
        width += chars_width(shown);
    }
    return width;
}

void append_excerpt(struct buffer *out, struct position caret, bool colour) {
    const struct slice line = position_text(caret);
    const size_t lead = position_lead(caret).len;
    const size_t room = room_for_text();
    size_t fault = 0;
    while (fault < line.len && fault + char_at(line, fault).len <= lead)
        fault += char_at(line, fault).len;

    const size_t after = MIN(show(NULL, slice_from(line, fault)), room / 3);
    size_t before = show(NULL, slice_range(line, 0, fault));
    size_t start = 0;
    for (; before + after > room; start += char_at(line, start).len)
        before -= show(NULL, char_at(line, start));
    size_t end = fault;
    for (size_t used = before; end < line.len && (used += show(NULL, char_at(line, end))) <= room;)
        end += char_at(line, end).len;

    const size_t indent = show(out, slice_of(start > 0 ? "  ..." : "  "));
    show(out, slice_range(line, start, end));
    buffer_printf(out, "%s\n%*s%s\n", end < line.len ? "..." : "", (int)(indent + before), "",
                  colour ? "\33[1;31m^\33[m" : "^");
}
