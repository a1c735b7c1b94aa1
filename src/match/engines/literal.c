// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/literal.h"

#include "minmax.h"

static bool ends_pattern(const struct node *piece) {
    return !piece || (node_is_anchor(piece, ANCHOR_TEXT_END) && !piece->next);
}

static struct literal_search *keep(struct literal_search literal, struct pool *pool) {
    return memcpy(pool_alloc(pool, sizeof literal), &literal, sizeof literal);
}

static bool take_last_run(struct literal_search *literal, struct analysis analysis,
                          const struct node *piece) {
    const bool is_repeat = piece->kind == NODE_REPEAT;
    const struct node *atom = is_repeat ? piece->child : piece;
    if (!node_is_atom(atom) || slice_at(atom->text, 0) >= 0x80 || (is_repeat && piece->min > 1))
        return false;
    literal->last_run = members_of_atom(analysis, atom);
    literal->wide = wide_members_of_atom(analysis, atom);
    literal->min = is_repeat ? (size_t)piece->min : 1;
    literal->max = !is_repeat ? 1 : piece->max == UNBOUNDED ? SIZE_MAX : (size_t)piece->max;
    return true;
}

struct literal_search *literal_new(struct analysis analysis, const struct word_list *words,
                                   struct pool *pool) {
    const struct tree *tree = analysis.tree;
    if (words && word_list_facts(words)->is_whole_pattern)
        return keep((struct literal_search){starts_at_text_start(tree->root),
                                            ends_at_text_end(tree->root), .words = words},
                    pool);
    if (tree->root->kind != NODE_SEQUENCE)
        return NULL;
    const struct node *piece = tree->root->child;
    struct literal_search literal = {.at_start = node_is_anchor(piece, ANCHOR_TEXT_START)};
    if (literal.at_start)
        piece = piece->next;

    struct buffer string = {0};
    for (; piece && node_is_literal(tree, piece); piece = piece->next)
        buffer_append(&string, piece->text);
    literal.string = pool_take(pool, &string);
    if (piece && piece == tree->root->child && piece->next && ends_pattern(piece->next) &&
        take_last_run(&literal, analysis, piece))
        piece = piece->next;
    if (!ends_pattern(piece))
        return NULL;

    literal.at_end = piece != NULL;
    if (literal.string.len > 0) {
        literal.finder = pool_alloc(pool, sizeof *literal.finder);
        *literal.finder = (struct finder){.needles = {literal.string}, .count = 1};
        finder_prepare(literal.finder);
    }
    return keep(literal, pool);
}

static inline enum verdict search_string(const struct literal_search *literal, struct slice text,
                                         size_t from, struct span *match) {
    const size_t len = literal->string.len;
    if (text.len - from < len)
        return VERDICT_NONE;
    size_t start = literal->at_end ? text.len - len : from;
    if (literal->at_start || literal->at_end) {
        if (literal->at_start && start > 0)
            return VERDICT_NONE;
        for (size_t i = 0; i < len; i++)
            if (text.data[start + i] != literal->string.data[i])
                return VERDICT_NONE;
    } else if (len > 0) {
        start += finder_find(literal->finder, slice_from(text, from));
        if (start == text.len)
            return VERDICT_NONE;
    }
    *match = (struct span){start, start + len};
    return VERDICT_FOUND;
}

// A multibyte member, or an invalid byte, is left to the backtracker.
static inline enum verdict search_last_run(const struct literal_search *literal, struct slice text,
                                           size_t from, struct span *match) {
    const size_t floor = text.len - MIN(text.len - from, literal->max);
    size_t start = text.len;
    while (start > floor && literal->last_run[(unsigned char)text.data[start - 1]])
        start--;
    if (literal->wide && start > floor && slice_at(text, start - 1) >= 0x80) {
        const wint_t code = utf8_decode_last(slice_range(text, 0, start)).code;
        if (code == WEOF || charset_has(literal->wide, code))
            return VERDICT_UNSURE;
    }
    *match = (struct span){start, text.len};
    return text.len - start >= literal->min ? VERDICT_FOUND : VERDICT_NONE;
}

static inline enum verdict search(const struct literal_search *literal, struct slice text,
                                  size_t from, struct span *match) {
    if (literal->words)
        return word_list_search(literal->words, text, from, literal->at_start ? 0 : text.len,
                                match);
    return (literal->last_run ? search_last_run : search_string)(literal, text, from, match);
}

enum verdict literal_search(const struct literal_search *literal, struct slice text, size_t from,
                            struct span *match) {
    return search(literal, text, from, match);
}

bool literal_can_search_all(const struct literal_search *literal) {
    return !literal->at_start && !literal->at_end && (literal->words || literal->string.len > 0);
}

_Static_assert((size_t)BATCH_ROOM >= SCAN_LIST_ROOM,
               "a batch holds a match for each entry of a list");

bool literal_search_all(const struct literal_search *literal, struct slice text, size_t *from,
                        struct batch *batch) {
    struct span *matches = batch->room;
    size_t count = batch->count;
    if (literal->string.len == 1 && count == 0) {
        size_t list[SCAN_LIST_ROOM];
        batch->count = scan_list(text, literal->string.data[0], from, list);
        for (size_t i = 0; i < batch->count; i++)
            matches[i] = (struct span){list[i], list[i] + 1};
        return *from < text.len;
    }
    size_t at = *from;
    enum verdict verdict = VERDICT_FOUND;
    while (count < BATCH_ROOM &&
           (verdict = search(literal, text, at, &matches[count])) == VERDICT_FOUND)
        at = matches[count++].end;
    *from = at;
    batch->count = count;
    return verdict != VERDICT_NONE;
}

bool literal_search_lines(const struct literal_search *literal, struct slice lines, enum want want,
                          size_t *from, struct batch *batch) {
    // A copy, which the compiler can keep in registers.
    const struct literal_search pattern = *literal;
    size_t ends[SCAN_LIST_ROOM];
    size_t start = *from;
    const size_t line_count = scan_list(lines, lines.data[lines.len - 1], &(size_t){start}, ends);
    size_t count = 0;
    enum verdict verdict = VERDICT_NONE;
    for (size_t i = 0; i < line_count && verdict != VERDICT_UNSURE; i++) {
        struct span match = {0, 0};
        verdict = search(&pattern, slice_range(lines, start, ends[i]), 0, &match);
        batch->room[count] = want == WANT_EXISTS
                                 ? (struct span){start, ends[i]}
                                 : (struct span){start + match.start, start + match.end};
        count += verdict == VERDICT_FOUND;
        start = verdict == VERDICT_UNSURE ? start : ends[i] + 1;
    }
    *from = start;
    batch->count = count;
    return verdict != VERDICT_UNSURE;
}

bool literal_ignores_lines(const struct literal_search *literal, char delimiter) {
    if (literal->at_start || literal->at_end)
        return false;
    if (literal->words)
        return !word_list_facts(literal->words)->sees_line_ends;
    return !slice_has(literal->string, delimiter);
}
