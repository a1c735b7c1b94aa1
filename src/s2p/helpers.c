// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Picks from runtime.pl, whose first lines explain its markup.
#include <config.h>

#include "s2p/helpers.h"

static const char *const runtime[] = {
#include "runtime.inc"
};

enum { LINE_COUNT = sizeof runtime / sizeof *runtime };

static const char section_mark[] = "#@ ";
static const char condition_mark[] = " #? ";

static bool is_mentioned(struct buffer *mentions, const char *name) {
    const size_t len = strlen(name);
    const char *text = buffer_string(mentions);
    for (const char *at = text; (at = strstr(at, name)) != NULL; at += len)
        if ((at == text || !ascii_is_word(at[-1])) && !ascii_is_word(at[len]))
            return true;
    return false;
}

// The line without its condition; null if that is not met.
static struct slice resolve(const char *line, struct buffer *mentions) {
    const char *mark = strstr(line, condition_mark);
    if (!mark)
        return slice_of(line);
    const char *name = mark + strlen(condition_mark);
    const bool negated = *name == '!';
    if (is_mentioned(mentions, name + negated) == negated)
        return (struct slice){0};
    return (struct slice){line, (size_t)(mark - line)};
}

// Returns whether a line that had not been chosen before now is.
static bool choose_lines(struct buffer *mentions, bool chosen[LINE_COUNT]) {
    bool more = false;
    bool wanted = false;
    for (size_t i = 0; i < LINE_COUNT; i++) {
        if (slice_starts(slice_of(runtime[i]), section_mark)) {
            wanted = is_mentioned(mentions, runtime[i] + strlen(section_mark));
            continue;
        }
        const struct slice line = resolve(runtime[i], mentions);
        if (chosen[i] || !wanted || !line.data)
            continue;
        more = chosen[i] = true;
        // A comment mentions nothing.
        const char *comment = strstr(runtime[i], "# ");
        buffer_append(mentions,
                      slice_range(line, 0, comment ? (size_t)(comment - line.data) : line.len));
        buffer_push(mentions, '\n');
    }
    return more;
}

void append_helpers(struct buffer *out, struct buffer *mentions) {
    bool chosen[LINE_COUNT] = {0};
    while (choose_lines(mentions, chosen))
        continue;
    for (size_t i = 0; i < LINE_COUNT; i++) {
        const struct slice line = resolve(runtime[i], mentions);
        if (chosen[i] && line.data) {
            buffer_append(out, line);
            buffer_push(out, '\n');
        }
    }
}
