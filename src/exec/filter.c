#include <config.h>

#include "exec/filter.h"

#include "match/lines.h"

static struct slice between(const char *start, const char *end) {
    return (struct slice){start, (size_t)(end - start)};
}

// Adds what is left of `lines` from `copied` on, unless that is all of them.
static struct slice finish(struct slice lines, const char *copied, struct buffer *out) {
    if (copied == lines.data && out->len == 0)
        return lines;
    buffer_append(out, between(copied, lines.data + lines.len));
    return buffer_slice(out);
}

static inline bool rewrite_subject(struct rewrite *rewrite, struct subject *subject) {
    const struct span *groups =
        matcher_search(rewrite->regex->matcher, subject, 0, rewrite->substitution->want);
    return groups && rewrite_matches(rewrite, subject, groups);
}

static struct slice substitute_all(struct rewrite *rewrite, struct slice lines, char delimiter) {
    const struct substitution *substitution = rewrite->substitution;
    struct matcher *matcher = rewrite->regex->matcher;
    rewrite->copied = lines.data;
    if (substitution->global && substitution->occurrence <= 1 &&
        matcher_ignores_lines(matcher, delimiter)) {
        struct subject all;
        subject_set(&all, slice_range(lines, 0, lines.len - 1));
        rewrite_subject(rewrite, &all);
    } else {
        for (struct line_cursor cursor = line_cursor_new(matcher, lines, delimiter);
             line_cursor_next(&cursor);)
            rewrite_subject(rewrite, &cursor.line);
    }
    return finish(lines, rewrite->copied, rewrite->out);
}

static struct slice keep_substituted(struct rewrite *rewrite, struct slice lines, char delimiter) {
    for (struct line_cursor cursor = line_cursor_new(rewrite->regex->matcher, lines, delimiter);
         line_cursor_next(&cursor);) {
        rewrite->copied = cursor.line.text.data;
        if (rewrite_subject(rewrite, &cursor.line))
            buffer_append_padded(rewrite->out, between(rewrite->copied, cursor.rest.data));
    }
    return buffer_slice(rewrite->out);
}

static struct slice select_lines(struct matcher *matcher, bool keep_matching, struct slice lines,
                                 char delimiter, struct buffer *out) {
    const char *copied = lines.data;
    for (struct line_cursor cursor = line_cursor_new(matcher, lines, delimiter);
         line_cursor_next(&cursor);) {
        if (!matcher_search(matcher, &cursor.line, 0, WANT_EXISTS))
            continue;
        const char *start = cursor.line.text.data;
        buffer_append_padded(out, keep_matching ? between(start, cursor.rest.data)
                                                : between(copied, start));
        copied = cursor.rest.data;
    }
    return keep_matching ? buffer_slice(out) : finish(lines, copied, out);
}

struct slice filter_lines(struct step *step, struct slice lines, char delimiter,
                          struct buffer *out) {
    const struct command *command = step->command;
    out->len = 0;
    if (command->letter == 'y') {
        transliterate(step, lines, out);
        return buffer_slice(out);
    }
    if (command->letter != 's')
        return select_lines(command->first.regex->matcher,
                            (command->letter == 'p') != command->negated, lines, delimiter, out);
    struct rewrite rewrite = {command->substitution, command->substitution->regex, out, NULL};
    return (command->substitution->print ? keep_substituted : substitute_all)(&rewrite, lines,
                                                                              delimiter);
}
