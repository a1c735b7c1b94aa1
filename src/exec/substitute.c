// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/substitute.h"

#include "match/matches.h"
#include "tuning.h"

// The end of a buffer that is being filled. As a local variable it can stay in registers, whereas
// the buffer's own length would have to be read again after every store of a byte.
struct sink {
    struct buffer *out;
    char *end;
    char *limit;
};

static inline struct sink sink_open(struct buffer *out, size_t room) {
    char *end = buffer_reserve(out, room);
    return (struct sink){out, end, out->data + out->capacity};
}

static inline void sink_close(struct sink sink) {
    sink.out->len = (size_t)(sink.end - sink.out->data);
}

static inline void sink_reserve(struct sink *sink, size_t room) {
    if (__builtin_expect(room >= (size_t)(sink->limit - sink->end), false)) {
        sink_close(*sink);
        *sink = sink_open(sink->out, room);
    }
}

__attribute__((always_inline)) static inline void put(struct sink *sink, struct slice text) {
    sink_reserve(sink, text.len);
    sink->end = copy_padded(sink->end, text);
}

// `text` is not empty. Uses up `*first`.
__attribute__((always_inline)) static inline void
put_in_case(struct sink *sink, struct case_tables *cases, struct slice text,
            enum letter_case *first, enum letter_case rest) {
    if (*first != CASE_KEEP || (rest != CASE_KEEP && text.len == 1)) {
        sink_reserve(sink, MB_LEN_MAX);
        const struct char_step step =
            char_map_step(case_map(cases, *first != CASE_KEEP ? *first : rest), text, sink->end);
        sink->end += step.written;
        text = slice_from(text, step.taken);
        *first = CASE_KEEP;
    }
    if (text.len > 0 && rest == CASE_KEEP) {
        put(sink, text);
    } else if (text.len > 0) {
        sink_close(*sink);
        char_map_append(case_map(cases, rest), text, sink->out);
        *sink = sink_open(sink->out, 0);
    }
}

static inline struct slice text_of(struct slice text, const struct span *match, size_t slot) {
    return slot == UNSET || match[slot].start == UNSET
               ? slice_range(text, 0, 0)
               : slice_range(text, match[slot].start, match[slot].end);
}

// For an s with the empty regex, which stands for another each time.
static size_t find_slot(const struct rewrite *rewrite, const struct part *part) {
    const struct regex *regex = rewrite->regex;
    return slot_of_group(regex,
                         part->group_name ? pattern_group_number(regex->pattern, part->group_name)
                                          : part->group,
                         rewrite->substitution->want);
}

// What a part puts after its text. Its `data` is null if that is the value of a key that is
// missing.
static inline struct slice insertion_of(const struct rewrite *rewrite, const struct part *part,
                                        struct slice text, const struct span *match) {
    const bool has_slots = rewrite->regex == rewrite->substitution->regex;
    const struct slice group =
        text_of(text, match, has_slots ? part->slot : find_slot(rewrite, part));
    return part->table ? table_look_up(part->table, group, rewrite->regex->ignores_case) : group;
}

__attribute__((always_inline)) static inline void put_any_parts(struct sink *sink,
                                                                const struct rewrite *rewrite,
                                                                struct slice text,
                                                                const struct span *match) {
    enum letter_case carried = CASE_KEEP;
    for (const struct part *part = rewrite->substitution->parts; part; part = part->next) {
        enum letter_case first = part->first != CASE_KEEP ? part->first : carried;
        const struct slice group = insertion_of(rewrite, part, text, match);
        if (part->text.len > 0)
            put_in_case(sink, rewrite->cases, part->text, &first, part->rest);
        if (group.len > 0)
            put_in_case(sink, rewrite->cases, group, &first, part->rest);
        // GNU oddity: \u and \l reach across one empty group, and no further.
        carried = part->first != CASE_KEEP && part->group != UNSET ? first : CASE_KEEP;
    }
}

enum replacement_kind { CONSTANT, TEXT_AND_GROUPS, ANY };

// The compiler makes a loop of its own for each kind.
__attribute__((always_inline)) static inline void
replace_each(struct rewrite *rewrite, struct slice text, const struct span *match, size_t count,
             size_t stride, enum replacement_kind kind) {
    const struct part *const parts = rewrite->substitution->parts;
    const struct slice constant = rewrite->substitution->constant;
    const char *copied = rewrite->copied;
    // With a constant, the most that can be written is known beforehand.
    const struct slice covered =
        slice_between(copied, text.data + match[(count - 1) * stride].start);
    struct sink sink =
        sink_open(rewrite->out, kind == CONSTANT ? covered.len + count * constant.len : 0);
    *rewrite->count += count;
    for (; count > 0; count--, match += stride) {
        const struct slice before = slice_between(copied, text.data + match->start);
        copied = text.data + match->end;
        if (kind == CONSTANT)
            sink.end = copy_padded(copy_padded(sink.end, before), constant);
        else
            put(&sink, before);
        if (kind == ANY)
            put_any_parts(&sink, rewrite, text, match);
        for (const struct part *part = parts; kind == TEXT_AND_GROUPS && part; part = part->next) {
            if (part->text.len > 0)
                put(&sink, part->text);
            if (part->slot != UNSET)
                put(&sink, text_of(text, match, part->slot));
        }
    }
    sink_close(sink);
    rewrite->copied = copied;
}

__attribute__((always_inline)) static inline void replace(struct rewrite *rewrite,
                                                          struct slice text,
                                                          const struct span *matches, size_t count,
                                                          size_t stride) {
    const struct substitution *substitution = rewrite->substitution;
    if (substitution->constant.data)
        replace_each(rewrite, text, matches, count, stride, CONSTANT);
    else if (!substitution->changes_case && !substitution->looks_up &&
             rewrite->regex == substitution->regex)
        replace_each(rewrite, text, matches, count, stride, TEXT_AND_GROUPS);
    else
        replace_each(rewrite, text, matches, count, stride, ANY);
}

void rewrite_match(struct rewrite *rewrite, struct slice text, const struct span *groups) {
    replace(rewrite, text, groups, 1, 0);
}

static bool has_all_keys(const struct rewrite *rewrite, struct slice text,
                         const struct span *match) {
    for (const struct part *part = rewrite->substitution->parts; part; part = part->next)
        if (part->table && !insertion_of(rewrite, part, text, match).data)
            return false;
    return true;
}

// `matches` gives every match, and only those count whose keys are there.
static void replace_from_tables(struct rewrite *rewrite, struct slice text,
                                struct matches *matches) {
    uintmax_t count = 0;
    for (struct batch batch; matches_next(matches, &batch);) {
        for (size_t i = 0; i < batch.count; i++) {
            const struct span *match = batch.spans + i * batch.stride;
            if (!has_all_keys(rewrite, text, match) || ++count < rewrite->substitution->occurrence)
                continue;
            rewrite_match(rewrite, text, match);
            if (!rewrite->substitution->global)
                return;
        }
    }
}

static void replace_all(struct rewrite *rewrite, struct slice text, struct matches *matches) {
    if (rewrite->substitution->looks_up)
        replace_from_tables(rewrite, text, matches);
    else
        for (struct batch batch; matches_next(matches, &batch);)
            replace(rewrite, text, batch.spans, batch.count, batch.stride);
}

void rewrite_lines(struct rewrite *rewrite, struct slice lines) {
    struct matches matches;
    matches_in_lines(&matches, rewrite->matcher, query_of(rewrite->substitution), lines);
    replace_all(rewrite, lines, &matches);
}

// Searching lines is quicker than searching any text, if there is enough to search.
static bool is_long_line_in_block(const struct space *pattern_space, char delimiter) {
    enum { WORTH_A_BLOCK_SEARCH = 1024 };
    const struct slice text = space_text(pattern_space);
    return (text.len >= WORTH_A_BLOCK_SEARCH || tuning.eager) &&
           pattern_space->storage == STORAGE_READER && pattern_space->terminated &&
           text.data[text.len] == delimiter && !slice_has(text, delimiter);
}

// For an s with the g flag, a number or a table.
static void replace_from_first(struct rewrite *rewrite, struct space *pattern_space,
                               const struct span *groups) {
    const struct slice text = space_text(pattern_space);
    if (is_long_line_in_block(pattern_space, rewrite->delimiter)) {
        rewrite_lines(rewrite, (struct slice){text.data, text.len + 1});
        return;
    }
    struct matches matches;
    matches_in_subject(&matches, rewrite->matcher, query_of(rewrite->substitution),
                       &pattern_space->subject, groups);
    replace_all(rewrite, text, &matches);
}

// Whether to splice the change in, rather than build the whole text anew. That spares copying a
// long text, unless the changes may be all over it.
static inline bool is_local(const struct substitution *substitution,
                            const struct space *pattern_space, size_t start) {
    const size_t len = space_text(pattern_space).len;
    return !pattern_space->ends &&
           (!substitution->global || (pattern_space->storage == STORAGE_OWN && start > len / 2));
}

bool rewrite_space(struct rewrite *rewrite, struct space *pattern_space,
                   const struct span *groups) {
    const struct substitution *substitution = rewrite->substitution;
    const struct slice text = space_text(pattern_space);
    const size_t start = groups->start;
    if (substitution->constant.data && !substitution->global && substitution->occurrence <= 1 &&
        !pattern_space->ends) {
        space_splice(pattern_space, start, groups->end, substitution->constant);
        ++*rewrite->count;
        return true;
    }

    const bool is_spliced = is_local(substitution, pattern_space, start);
    const uintmax_t before = *rewrite->count;
    rewrite->out->len = 0;
    rewrite->copied = text.data + (is_spliced ? start : 0);
    if (!is_spliced)
        buffer_reserve(rewrite->out, text.len);
    if (substitution->global || substitution->occurrence > 1 || substitution->looks_up)
        replace_from_first(rewrite, pattern_space, groups);
    else
        replace(rewrite, text, groups, 1, 0);
    if (*rewrite->count == before)
        return false;

    const size_t end = (size_t)(rewrite->copied - text.data);
    if (is_spliced) {
        space_splice(pattern_space, start, end, buffer_slice(rewrite->out));
    } else {
        buffer_append_padded(rewrite->out, slice_from(text, end));
        space_adopt(pattern_space, rewrite->out, start);
    }
    return true;
}
