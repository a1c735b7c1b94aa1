#include <config.h>

#include "match/engines/literal.h"

#include "match/engines/class.h"
#include "match/syntax/charset.h"

static bool ends_pattern(const struct node *piece) {
    return !piece || (node_is_anchor(piece, ANCHOR_TEXT_END) && !piece->next);
}

struct direct *direct_new(const struct tree *tree, struct pool *pool) {
    if (tree->quirky || tree->root->kind != NODE_SEQUENCE)
        return NULL;
    const struct node *piece = tree->root->child;
    struct direct direct = {.at_start = node_is_anchor(piece, ANCHOR_TEXT_START)};
    if (direct.at_start)
        piece = piece->next;

    struct buffer literal = {0};
    for (; piece && atom_is_literal(tree->spec, piece); piece = piece->next)
        buffer_append(&literal, piece->text);
    direct.literal = pool_copy(pool, buffer_slice(&literal));
    buffer_free(&literal);
    if (direct.literal.len == 0 && !ends_pattern(piece) && ends_pattern(piece->next) &&
        (direct.run = run_new(tree, piece, pool)) != NULL)
        piece = piece->next;
    if (!ends_pattern(piece))
        return NULL;

    direct.at_end = piece != NULL;
    if (direct.literal.len > 0) {
        direct.finder = pool_alloc(pool, sizeof *direct.finder);
        *direct.finder = (struct finder){.needles = {direct.literal}, .count = 1};
        finder_prepare(direct.finder);
    }
    return memcpy(pool_alloc(pool, sizeof direct), &direct, sizeof direct);
}

static inline enum verdict search_literal(const struct direct *direct, struct slice text,
                                          size_t from, struct span *match) {
    const size_t len = direct->literal.len;
    if (text.len - from < len)
        return VERDICT_NONE;
    size_t start = direct->at_end ? text.len - len : from;
    if (direct->at_start || direct->at_end) {
        if (direct->at_start && start > 0)
            return VERDICT_NONE;
        for (size_t i = 0; i < len; i++)
            if (text.data[start + i] != direct->literal.data[i])
                return VERDICT_NONE;
    } else if (len > 0) {
        start += finder_find(direct->finder, slice_from(text, from));
        if (start == text.len)
            return VERDICT_NONE;
    }
    *match = (struct span){start, start + len};
    return VERDICT_FOUND;
}

static inline enum verdict search(const struct direct *direct, struct slice text, size_t from,
                                  struct span *match) {
    if (!direct->run)
        return search_literal(direct, text, from, match);
    if (!direct->at_start)
        return (direct->at_end ? run_find_at_end : run_find)(direct->run, text, from, match);
    const enum verdict verdict = from == 0 ? run_match(direct->run, text, 0, match) : VERDICT_NONE;
    return verdict == VERDICT_FOUND && direct->at_end && match->end < text.len ? VERDICT_NONE
                                                                               : verdict;
}

enum verdict direct_search(const struct direct *direct, struct subject *subject, size_t from,
                           struct span *match) {
    // In UTF-8, bytes that look like a character are that character. Elsewhere they may not be.
    if (locale.encoding == ENCODING_OTHER && subject_kind(subject) != TEXT_NARROW)
        return VERDICT_UNSURE;
    return search(direct, subject->text, from, match);
}

bool direct_can_search_all(const struct direct *direct) {
    if (direct->at_start || direct->at_end || locale.encoding == ENCODING_OTHER)
        return false;
    return direct->run ? !direct->run->optional : direct->literal.len > 0;
}

_Static_assert((size_t)BATCH_ROOM >= SCAN_LIST_ROOM,
               "a batch holds a match for each entry of a list");

bool direct_search_all(const struct direct *direct, struct slice text, struct batch *batch) {
    struct span *matches = batch->matches;
    if (direct->literal.len == 1) {
        size_t list[SCAN_LIST_ROOM];
        batch->count = scan_list(text, direct->literal.data[0], &batch->from, list);
        for (size_t i = 0; i < batch->count; i++)
            matches[i] = (struct span){list[i], list[i] + 1};
        return true;
    }
    size_t count = 0;
    size_t from = batch->from;
    enum verdict verdict = VERDICT_FOUND;
    while (count < BATCH_ROOM &&
           (verdict = search(direct, text, from, &matches[count])) == VERDICT_FOUND)
        from = matches[count++].end;
    batch->from = verdict == VERDICT_NONE ? text.len : from;
    batch->count = count;
    return verdict != VERDICT_UNSURE;
}

bool direct_search_lines(const struct direct *direct, struct slice lines, char delimiter,
                         struct batch *batch) {
    const struct direct pattern = *direct; // a copy, which the stores below cannot alias
    size_t ends[SCAN_LIST_ROOM];
    size_t start = batch->from;
    const size_t line_count = scan_list(lines, delimiter, &(size_t){start}, ends);
    size_t count = 0;
    enum verdict verdict = locale.encoding == ENCODING_OTHER ? VERDICT_UNSURE : VERDICT_NONE;
    for (size_t i = 0; i < line_count && verdict != VERDICT_UNSURE; i++) {
        const struct slice line = slice_range(lines, start, ends[i]);
        struct span match = {0, 0};
        verdict = search(&pattern, line, 0, &match);
        batch->matches[count] = (struct span){start + match.start, start + match.end};
        batch->lines[count] = (struct span){start, ends[i]};
        count += verdict == VERDICT_FOUND;
        start = verdict == VERDICT_UNSURE ? start : ends[i] + 1;
    }
    batch->from = start;
    batch->count = count;
    return verdict != VERDICT_UNSURE;
}

bool direct_ignores_lines(const struct direct *direct, char delimiter) {
    if (direct->at_start || direct->at_end || locale.encoding == ENCODING_OTHER)
        return false;
    if (direct->run)
        return !direct->run->unsure_of_high && !direct->run->members.has[(unsigned char)delimiter];
    return !slice_has(direct->literal, delimiter);
}

size_t direct_first_candidate(const struct direct *direct, struct slice text) {
    if (!direct->run || direct->run->optional || direct->at_start)
        return 0;
    return scan_set(text, &direct->run->starts);
}
