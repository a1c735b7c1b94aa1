// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/substitute.h"

#include "match/chained.h"
#include "match/engines/literal.h"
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

void rewrite_batch(struct rewrite *rewrite, struct slice text, const struct batch *batch) {
    const struct slice constant = rewrite->substitution->constant;
    const size_t stride =
        rewrite->substitution->want == WANT_GROUPS ? rewrite->regex->pattern->group_count + 1 : 1;
    const struct span *const end = batch->matches + batch->count * stride;
    if (!constant.data || batch->count == 0) {
        for (const struct span *match = batch->matches; match < end; match += stride)
            replace_match(rewrite, text, match);
        return;
    }
    const char *copied = rewrite->copied;
    char *target = buffer_reserve(rewrite->out, (size_t)(text.data + end[-1].end - copied) +
                                                    batch->count * constant.len);
    for (const struct span *match = batch->matches; match < end; match++) {
        target = copy_padded(target, slice_between(copied, text.data + match->start));
        target = copy_padded(target, constant);
        copied = text.data + match->end;
    }
    rewrite->out->len = (size_t)(target - rewrite->out->data);
    rewrite->copied = copied;
    *rewrite->count += batch->count;
}

// Replaces every match from `from` on, as far as batches can find them. Returns how far that is.
static size_t rewrite_in_batches(struct rewrite *rewrite, struct slice text, size_t from) {
    const struct literal_search *literal = matcher_literal_search(rewrite->matcher);
    struct batch batch;
    batch.from = from;
    for (bool sure = literal && literal_can_search_all(literal); sure && batch.from < text.len;) {
        sure = literal_search_all(literal, text, &batch);
        rewrite_batch(rewrite, text, &batch);
    }
    return batch.from;
}

bool rewrite_matches(struct rewrite *rewrite, struct subject *subject, const struct span *groups) {
    const struct substitution *substitution = rewrite->substitution;
    const struct slice text = subject->text;
    uintmax_t count = 0;
    size_t from = 0;
    for (size_t previous_end = UNSET; groups;) {
        struct span match = *groups;
        // An empty match right after another match does not count.
        const bool counts = match.start < match.end || match.start != previous_end;
        if (counts && ++count >= substitution->occurrence) {
            replace_match(rewrite, text, groups);
            if (!substitution->global)
                break;
            match.end = rewrite_in_batches(rewrite, text, match.end);
            if (match.end == text.len)
                break;
        }
        previous_end = match.end;
        if (match.end > from)
            from = match.end;
        else if (from < text.len)
            from += char_at(text, from).len;
        else
            break;
        groups = matcher_search(rewrite->matcher, subject, from, substitution->want);
    }
    return count >= substitution->occurrence;
}

// The chain has stopped after a match in the line that ends at `end`. No match was empty.
static void rewrite_rest_of_line(struct rewrite *rewrite, struct slice lines, size_t end) {
    const size_t start = scan_past_last(slice_range(lines, 0, end), rewrite->delimiter);
    struct subject line;
    subject_set(&line, slice_range(lines, start, end));
    const struct span *groups =
        matcher_search(rewrite->matcher, &line, (size_t)(rewrite->copied - line.text.data),
                       rewrite->substitution->want);
    if (groups)
        rewrite_matches(rewrite, &line, groups);
}

struct span rewrite_by_chain(struct rewrite *rewrite, struct slice lines) {
    const struct substitution *substitution = rewrite->substitution;
    struct chain_search search;
    if (substitution->occurrence > 1 ||
        !chained_begin(rewrite->matcher, lines, substitution->want, substitution->global, &search))
        return (struct span){0, lines.len};
    for (struct batch batch; chain_search_next(&search, &batch);)
        rewrite_batch(rewrite, lines, &batch);
    const size_t unmatched = chain_search_first_unmatched(&search);
    if (unmatched > search.from && substitution->global && !search.chain->at_start)
        rewrite_rest_of_line(rewrite, lines, unmatched - 1);
    return (struct span){unmatched, chained_end(rewrite->matcher, lines, &search)};
}

// A long line, as it lies in the block, is worth a chain even when it comes alone.
static bool rewrite_long_line(struct rewrite *rewrite, const struct space *pattern) {
    enum { LONG_LINE = 1024 };
    const struct slice text = space_text(pattern);
    return (text.len >= LONG_LINE || tuning.eager) && rewrite->substitution->global &&
           pattern->storage == STORAGE_READER && pattern->terminated &&
           text.data[text.len] == rewrite->delimiter && !slice_has(text, rewrite->delimiter) &&
           rewrite_by_chain(rewrite, (struct slice){text.data, text.len + 1}).start > 0;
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
    if (!rewrite_long_line(rewrite, pattern) &&
        !rewrite_matches(rewrite, &pattern->subject, groups))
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
