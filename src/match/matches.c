// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Lines are searched by the first of these that may take them: a chain, which runs over all of them
// at once; the literal search, which needs no call for each line; and matcher_search, on one line
// after another.
#include <config.h>

#include "match/matches.h"

#include <assert.h>

#include "match/search.h"
#include "minmax.h"
#include "tuning.h"

static inline char delimiter_of(struct slice lines) {
    return lines.data[lines.len - 1];
}

// Of the line that has the offset `at`.
static inline size_t line_start(struct slice lines, size_t at) {
    return scan_past_last(slice_range(lines, 0, at), delimiter_of(lines));
}

// Where its delimiter is.
static inline size_t line_end(struct slice lines, size_t at) {
    return at + scan_byte(slice_from(lines, at), delimiter_of(lines));
}

static inline void skip_to_candidate(struct line_cursor *cursor, struct matcher *matcher,
                                     struct slice lines) {
    const struct slice rest = slice_from(lines, cursor->next);
    const size_t candidate = matcher_first_candidate(matcher, rest);
    if (candidate > 0)
        cursor->next += line_start(rest, candidate);
}

// Returns where the line starts.
static inline size_t take_line(struct line_cursor *cursor, struct slice lines) {
    const size_t start = cursor->next;
    const size_t end = line_end(lines, start);
    subject_set(&cursor->line, slice_range(lines, start, end));
    cursor->next = end + 1;
    return start;
}

size_t first_line_that_may_match(struct matcher *matcher, struct slice lines) {
    struct line_cursor cursor = {0};
    while (skip_to_candidate(&cursor, matcher, lines), cursor.next < lines.len) {
        const size_t start = take_line(&cursor, lines);
        if (search_may_match(matcher, &cursor.line))
            return start;
    }
    return lines.len;
}

static inline bool has_room(const struct batch *batch) {
    return batch->count == 0 || (batch->count + 1) * batch->stride <= BATCH_ROOM;
}

static inline void add_match(struct matches *matches, const struct span *groups,
                             struct batch *batch) {
    const size_t base = matches->cursor.base;
    struct span *target = batch->room + batch->count++ * batch->stride;
    if (batch->stride > BATCH_ROOM)
        batch->spans = target = matches->matcher->groups + batch->stride;
    for (size_t i = 0; i < batch->stride; i++)
        target[i] = groups[i].start == UNSET
                        ? groups[i]
                        : (struct span){base + groups[i].start, base + groups[i].end};
}

// Adds as many of the next matches as the literal search is sure of. False if it has found all.
static bool add_literal_matches(struct matches *matches, struct batch *batch) {
    struct subject_cursor *cursor = &matches->cursor;
    const size_t before = batch->count;
    const bool has_more =
        literal_search_all(matches->literal, cursor->subject->text, &cursor->from, batch);
    for (size_t i = before; cursor->base > 0 && i < batch->count; i++)
        batch->room[i] =
            (struct span){cursor->base + batch->room[i].start, cursor->base + batch->room[i].end};
    return has_more;
}

// False if no more are wanted, or there can be none.
static inline bool take_match(struct matches *matches, const struct span *groups,
                              struct batch *batch) {
    struct subject_cursor *cursor = &matches->cursor;
    const struct slice text = cursor->subject->text;
    const struct span match = *groups;
    const bool counts = match.start < match.end || match.start != cursor->previous_end;
    if (counts && ++cursor->count >= matches->query.first) {
        add_match(matches, groups, batch);
        if (!matches->query.global)
            return false;
    }
    if (match.end == text.len)
        return false;
    // A search from an empty match would only find it again, unless it had started earlier: Perl's
    // a\K matches the empty string after an "a".
    const bool would_repeat =
        match.start == match.end && (match.end == cursor->from || !matches->matcher->perl);
    cursor->previous_end = match.end;
    cursor->from = match.end + (would_repeat ? char_at(text, match.end).len : 0);
    return true;
}

static inline void search_subject(struct matches *matches, struct batch *batch) {
    struct subject_cursor *cursor = &matches->cursor;
    const bool is_simple = matches->literal && matches->query.global && batch->stride == 1 &&
                           literal_can_search_all(matches->literal);
    // Finding the known match again with the others is quicker than adding it on its own.
    if (is_simple && cursor->known) {
        cursor->from = cursor->known->start;
        cursor->known = NULL;
    }
    bool has_more = true;
    while (has_more && has_room(batch)) {
        if (is_simple && cursor->count + 1 >= matches->query.first) {
            const size_t before = batch->count;
            has_more = add_literal_matches(matches, batch);
            if (!has_more || batch->count > before)
                continue;
        }
        const struct span *groups = cursor->known
                                        ? cursor->known
                                        : matcher_search(matches->matcher, cursor->subject,
                                                         cursor->from, matches->query.want);
        cursor->known = NULL;
        has_more = groups && take_match(matches, groups, batch);
    }
    if (!has_more)
        cursor->subject = NULL;
}

static inline void begin_subject(struct matches *matches, struct subject *subject, size_t base) {
    matches->cursor = (struct subject_cursor){subject, .base = base, .previous_end = UNSET};
}

// Looks at no more than `most` of the lines.
static void search_one_by_one(struct matches *matches, struct slice lines, size_t most,
                              struct batch *batch) {
    struct line_cursor *cursor = &matches->line_cursor;
    while (most-- > 0 && has_room(batch) &&
           (skip_to_candidate(cursor, matches->matcher, lines), cursor->next < lines.len)) {
        const size_t start = take_line(cursor, lines);
        if (matches->query.want != WANT_EXISTS) {
            begin_subject(matches, &cursor->line, start);
            search_subject(matches, batch);
        } else if (matcher_search(matches->matcher, &cursor->line, 0, WANT_EXISTS)) {
            batch->room[batch->count++] = (struct span){start, cursor->next - 1};
        }
    }
}

// The first match in each line, for a literal that is looked for in all of them at once.
static void search_across_lines(struct matches *matches, struct slice lines, struct batch *batch) {
    const struct slice text = slice_range(lines, 0, lines.len - 1);
    const char delimiter = delimiter_of(lines);
    size_t from = matches->line_cursor.next;
    for (struct span match; from < lines.len && batch->count < BATCH_ROOM;) {
        if (literal_search(matches->literal, text, from, &match) != VERDICT_FOUND) {
            from = lines.len;
            break;
        }
        const size_t end = match.end + scan_byte(slice_from(lines, match.end), delimiter);
        if (matches->query.want == WANT_EXISTS)
            match = (struct span){
                from + scan_past_last(slice_range(lines, from, match.start), delimiter), end};
        batch->room[batch->count++] = match;
        from = end + 1;
    }
    matches->line_cursor.next = from;
}

static void search_lines(struct matches *matches, struct slice lines, struct batch *batch) {
    struct line_cursor *cursor = &matches->line_cursor;
    const struct match_query query = matches->query;
    const struct literal_search *literal =
        query.first <= 1 && batch->stride == 1 ? matches->literal : NULL;
    if (literal && (literal->at_start || literal->at_end)) {
        skip_to_candidate(cursor, matches->matcher, lines);
        // A line that it cannot decide, such as one that ends in an invalid byte, seldom comes
        // alone.
        if (cursor->next < lines.len &&
            !literal_search_lines(literal, lines, query.want, &cursor->next, batch))
            search_one_by_one(matches, lines, BATCH_ROOM / 2, batch);
    } else if (!literal || !literal_ignores_lines(literal, delimiter_of(lines))) {
        search_one_by_one(matches, lines, SIZE_MAX, batch);
    } else if (query.global) {
        subject_set(&cursor->line, slice_range(lines, cursor->next, lines.len - 1));
        begin_subject(matches, &cursor->line, cursor->next);
        cursor->next = lines.len;
    } else {
        search_across_lines(matches, lines, batch);
    }
}

// Where the lines have wide characters, the search gets their classes.
static void prepare_text(struct matcher *matcher, struct chain_search *search) {
    enum { MOST_CLASSIFIED = 32 * 1024 };
    struct chain *chain = matcher->chain;
    const struct slice lines = search->lines;
    const size_t ascii = chain->sees_wide ? scan_non_ascii(lines) : lines.len;
    if (ascii >= MIN(lines.len, MOST_CLASSIFIED) || !chain->takes_wide) {
        search->lines.len = line_start(lines, ascii);
        if (search->lines.len > 0 || !chain->takes_wide)
            return;
    }
    search->is_wide = true;
    search->lines.len = lines.len;
    // Text that starts out invalid, such as Latin-1, is not worth checking.
    if (!chain->tells_wide_apart && utf8_decode(slice_from(lines, ascii)).code != WEOF &&
        !(alphabet_examine(&matcher->cache->sets.alphabet, lines) & TEXT_INVALID))
        return;
    // An address and the command that it selects for may be searching at the same time.
    struct buffer *classes = &matcher->cache->classes[search->query.want != WANT_EXISTS];
    const size_t len = line_end(lines, MIN(lines.len - 1, MOST_CLASSIFIED)) + 1;
    search->lines.len =
        line_start(lines, chain_classify(chain, slice_range(lines, 0, len), classes));
    search->classes = classes->data;
    count_use(PATH_WIDE_CHAIN);
}

// Offers the chain the lines that are left.
static void begin_chain(struct matches *matches) {
    struct chain_search *search = &matches->chain;
    const size_t from = matches->line_cursor.next;
    const struct slice rest = slice_from(matches->lines, from);
    *search = (struct chain_search){matches->matcher->chain, rest, rest.data, .base = from,
                                    .query = matches->query};
    prepare_text(matches->matcher, search);
    const struct prefilter *prefilter = &matches->matcher->prefilter;
    search->has_prefilter = prefilter->is_rare && !(search->is_wide && prefilter->bytes);
}

// A chain is tried again in the same block only if it got through so many bytes: to the end of what
// it was given, or before it stopped.
enum { PAYS_FROM = 1024, PAYS_BEFORE_STOP = 16 * 1024 };

// After a chain's search: where the lines end that the other engines take before the next one.
static size_t end_of_unchained(struct slice lines, const struct chain_search *search) {
    const size_t done = search->from;
    const size_t end = search->base + done;
    if (done > 0)
        count_use(PATH_CHAIN);
    const bool paid = done >= (done == search->lines.len ? PAYS_FROM : PAYS_BEFORE_STOP);
    if (end == lines.len || (!paid && !(tuning.eager && done > 0)))
        return lines.len;
    return line_end(lines, end) + 1;
}

// The chain has stopped, perhaps in a line that has had a match. The other engines finish that.
static void take_over_from_chain(struct matches *matches) {
    const struct chain_search *search = &matches->chain;
    struct line_cursor *cursor = &matches->line_cursor;
    const struct slice lines = matches->lines;
    matches->unchained_end = end_of_unchained(lines, search);
    cursor->next = line_start(lines, search->base + search->from);
    const size_t matched_before = search->base + search->matched_before;
    if (matched_before > cursor->next) {
        const size_t start = take_line(cursor, lines);
        begin_subject(matches, search->chain->at_start ? NULL : &cursor->line, start);
        matches->cursor.from = matches->cursor.previous_end = matched_before - 1 - start;
        matches->cursor.count = search->count;
    }
    matches->chain.chain = NULL;
}

static void search_by_chain(struct matches *matches, struct batch *batch) {
    const struct slice lines = matches->lines;
    const bool at_start = matches->chain.chain->at_start;
    if (!chain_search_next(&matches->chain, batch))
        take_over_from_chain(matches);
    for (size_t i = 0; matches->query.want == WANT_EXISTS && i < batch->count; i++) {
        const size_t at = batch->room[i].start;
        batch->room[i] = (struct span){at_start ? at : line_start(lines, at), line_end(lines, at)};
    }
}

bool matches_next(struct matches *matches, struct batch *batch) {
    const size_t *next = &matches->line_cursor.next;
    batch->count = 0;
    batch->stride =
        matches->query.want == WANT_GROUPS ? matches->matcher->pattern->group_count + 1 : 1;
    batch->spans = batch->room;
    while (batch->count == 0) {
        if (matches->cursor.subject)
            search_subject(matches, batch);
        else if (*next == matches->lines.len)
            return false;
        else if (matches->chain.chain)
            search_by_chain(matches, batch);
        else if (*next < matches->unchained_end)
            search_lines(matches, slice_range(matches->lines, 0, matches->unchained_end), batch);
        else if (matches->may_chain)
            begin_chain(matches);
        else
            matches->unchained_end = matches->lines.len;
    }
    return true;
}

void matches_in_subject(struct matches *matches, struct matcher *matcher, struct match_query query,
                        struct subject *subject, const struct span *first) {
    matches->matcher = matcher;
    matches->query = query;
    matches->lines.len = matches->line_cursor.next = 0;
    matches->literal = matcher->literal && !matcher->pattern->spec.contiguous &&
                               own_engines_may_take(matcher, subject)
                           ? matcher->literal
                           : NULL;
    begin_subject(matches, subject, 0);
    matches->cursor.known = first;
}

void matches_in_lines(struct matches *matches, struct matcher *matcher, struct match_query query,
                      struct slice lines) {
    assert(lines.len > 0);
    plan(matcher);
    *matches = (struct matches){matcher, query, .lines = lines};
    // Examining all the lines at once is a waste if their bytes rule most of them out.
    enum { SPARSE_FROM = 256 }; // bytes before the first candidate
    if (matcher->irregular)
        skip_to_candidate(&matches->line_cursor, matcher, lines);
    if (matches->line_cursor.next >= MIN(lines.len, SPARSE_FROM) ||
        matcher->pattern->spec.contiguous)
        return;
    const bool has_chain =
        (query.first > 1 || !matcher->literal) && chain_of(matcher, delimiter_of(lines));
    if ((has_chain || matcher->literal) && own_engines_may_take_lines(matcher, lines)) {
        if (matcher->literal)
            count_use(PATH_LITERAL);
        matches->literal = matcher->literal;
        matches->may_chain = has_chain;
    }
}

bool matches_some_line(struct matcher *matcher, struct slice lines) {
    struct matches matches;
    matches_in_lines(&matches, matcher, (struct match_query){.want = WANT_EXISTS}, lines);
    return matches_next(&matches, &(struct batch){0});
}
