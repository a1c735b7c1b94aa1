// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/substitute.h"

#include "match/matches.h"
#include "tuning.h"

static inline struct slice group_text(const struct rewrite *rewrite, const struct part *part,
                                      struct slice text, const struct span *groups) {
    const struct regex *regex = rewrite->regex;
    size_t group = part->group;
    if (part->group_name)
        group = pattern_group_number(regex->pattern, part->group_name);
    if (group > regex->group_count)
        return slice_range(text, 0, 0);
    // Without WANT_GROUPS, a group that is referred to is the whole match.
    const struct span span =
        groups[rewrite->substitution->want == WANT_GROUPS ? regex_slot(regex, group) : 0];
    return span.start == UNSET ? slice_range(text, 0, 0) : slice_range(text, span.start, span.end);
}

// Uses up `*first` if there is a character to apply it to.
static inline void append_converted(const struct rewrite *rewrite, struct slice text,
                                    enum letter_case *first, enum letter_case rest) {
    if (text.len == 0)
        return;
    const size_t len = *first == CASE_KEEP ? 0 : char_length(text);
    if (len > 0)
        append_in_case(rewrite->cases, rewrite->out, slice_range(text, 0, len), *first);
    if (len < text.len)
        append_in_case(rewrite->cases, rewrite->out, slice_from(text, len), rest);
    *first = CASE_KEEP;
}

static inline void append_changing_case(const struct rewrite *rewrite, struct slice text,
                                        const struct span *groups) {
    enum letter_case carried = CASE_KEEP;
    for (const struct part *part = rewrite->substitution->parts; part; part = part->next) {
        enum letter_case first = part->first != CASE_KEEP ? part->first : carried;
        append_converted(rewrite, part->text, &first, part->rest);
        append_converted(rewrite, group_text(rewrite, part, text, groups), &first, part->rest);
        // GNU oddity: \u and \l reach across one empty group, and no further.
        carried = part->first != CASE_KEEP && part->group != UNSET ? first : CASE_KEEP;
    }
}

static inline void replace_match(struct rewrite *rewrite, struct slice text,
                                 const struct span *groups) {
    const char *match = text.data + groups->start;
    buffer_append_padded(rewrite->out, slice_between(rewrite->copied, match));
    rewrite->copied = text.data + groups->end;
    ++*rewrite->count;
    if (rewrite->substitution->changes_case) {
        append_changing_case(rewrite, text, groups);
        return;
    }
    for (const struct part *part = rewrite->substitution->parts; part; part = part->next) {
        if (part->text.len > 0)
            buffer_append_padded(rewrite->out, part->text);
        if (part->group != UNSET || part->group_name)
            buffer_append_padded(rewrite->out, group_text(rewrite, part, text, groups));
    }
}

void rewrite_match(struct rewrite *rewrite, struct slice text, const struct span *groups) {
    replace_match(rewrite, text, groups);
}

static void replace_batch(struct rewrite *rewrite, struct slice text, const struct batch *batch) {
    const struct slice constant = rewrite->substitution->constant;
    const struct span *const end = batch->spans + batch->count * batch->stride;
    if (!constant.data) {
        for (const struct span *match = batch->spans; match < end; match += batch->stride)
            replace_match(rewrite, text, match);
        return;
    }
    const char *copied = rewrite->copied;
    char *target = buffer_reserve(rewrite->out, (size_t)(text.data + end[-1].end - copied) +
                                                    batch->count * constant.len);
    for (const struct span *match = batch->spans; match < end; match++) {
        target = copy_padded(target, slice_between(copied, text.data + match->start));
        target = copy_padded(target, constant);
        copied = text.data + match->end;
    }
    rewrite->out->len = (size_t)(target - rewrite->out->data);
    rewrite->copied = copied;
    *rewrite->count += batch->count;
}

static void replace_all(struct rewrite *rewrite, struct slice text, struct matches *matches) {
    for (struct batch batch; matches_next(matches, &batch);)
        replace_batch(rewrite, text, &batch);
}

void rewrite_lines(struct rewrite *rewrite, struct slice lines) {
    struct matches matches;
    matches_in_lines(&matches, rewrite->matcher, query_of(rewrite->substitution), lines);
    replace_all(rewrite, lines, &matches);
}

// Searching lines is quicker than searching any text, if there is enough to search.
static bool is_long_line_in_block(const struct space *pattern, char delimiter) {
    enum { LONG_LINE = 1024 };
    const struct slice text = space_text(pattern);
    return (text.len >= LONG_LINE || tuning.eager) && pattern->storage == STORAGE_READER &&
           pattern->terminated && text.data[text.len] == delimiter && !slice_has(text, delimiter);
}

static void replace_from_first(struct rewrite *rewrite, struct space *pattern,
                               const struct span *groups) {
    const struct match_query query = query_of(rewrite->substitution);
    const struct slice text = space_text(pattern);
    if (!query.global && query.first <= 1) {
        replace_match(rewrite, text, groups);
    } else if (is_long_line_in_block(pattern, rewrite->delimiter)) {
        rewrite_lines(rewrite, (struct slice){text.data, text.len + 1});
    } else {
        struct matches matches;
        matches_in_subject(&matches, rewrite->matcher, query, &pattern->subject, groups);
        replace_all(rewrite, text, &matches);
    }
}

// A change that is local is spliced in; otherwise the whole text is built anew.
bool rewrite_space(struct rewrite *rewrite, struct space *pattern, const struct span *groups) {
    const struct slice text = space_text(pattern);
    const size_t start = groups->start;
    const struct substitution *substitution = rewrite->substitution;
    if (substitution->constant.data && !substitution->global && substitution->occurrence <= 1 &&
        !pattern->ends) {
        space_splice(pattern, start, groups->end, substitution->constant);
        ++*rewrite->count;
        return true;
    }

    const bool is_local =
        !pattern->ends &&
        (!substitution->global || (pattern->storage == STORAGE_OWN && start > text.len / 2));
    rewrite->out->len = 0;
    if (!is_local)
        buffer_reserve(rewrite->out, text.len);
    rewrite->copied = text.data + (is_local ? start : 0);
    const uintmax_t before = *rewrite->count;
    replace_from_first(rewrite, pattern, groups);
    if (*rewrite->count == before)
        return false;

    const size_t end = (size_t)(rewrite->copied - text.data);
    if (is_local) {
        space_splice(pattern, start, end, buffer_slice(rewrite->out));
    } else {
        buffer_append_padded(rewrite->out, slice_from(text, end));
        space_adopt(pattern, rewrite->out, start);
    }
    return true;
}
