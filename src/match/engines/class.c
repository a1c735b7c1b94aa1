// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/class.h"

// After this many members in a row, a vector scan pays.
enum { SHORT_RUN = 8 };

struct class_search *class_new(struct analysis analysis, const struct node *piece,
                               struct pool *pool) {
    const struct tree *tree = analysis.tree;
    const bool repeated = piece->kind == NODE_REPEAT;
    const struct node *atom = repeated ? piece->child : piece;
    if (!node_is_atom(atom) ||
        (repeated && (piece->min > 1 || (piece->max != 1 && piece->max != UNBOUNDED))))
        return NULL;
    struct charset *set = node_is_literal(tree, atom) ? NULL : set_of_atom(analysis, atom);
    struct class_search *class = pool_alloc(pool, sizeof *class);
    class->optional = repeated && piece->min == 0;
    class->many = repeated && piece->max > 1;
    class->wide = locale.encoding == ENCODING_UTF8 ? set : NULL;
    const struct char_mask mask = first_of(analysis, atom);
    class->unsure_of_high = locale.encoding != ENCODING_BYTES && mask_has(mask, 0x80);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        const bool unsure = class->unsure_of_high && byte >= 0x80;
        const bool member = mask_has(mask, (unsigned char)byte) && !unsure;
        byte_set_add(member ? &class->members : &class->others, (unsigned char)byte);
        if (member || unsure)
            byte_set_add(&class->starts, (unsigned char)byte);
    }
    return class;
}

static inline bool is_member(const struct class_search *class, struct slice text, size_t at) {
    return at < text.len && class->members.has[(unsigned char)text.data[at]];
}

static inline bool needs_closer_look(const struct class_search *class, struct slice text,
                                     size_t at) {
    return class->unsure_of_high && slice_at(text, at) >= 0x80;
}

// Whether the wide character at `at` is a member; its length goes to `len`.
static inline enum verdict look_closer(const struct class_search *class, struct slice text,
                                       size_t at, size_t *len) {
    const struct character character = utf8_decode(slice_from(text, at));
    *len = character.len;
    if (!class->wide)
        return VERDICT_UNSURE;
    if (character.code == WEOF)
        return utf8_is_non_unicode(slice_from(text, at)) ? VERDICT_UNSURE : VERDICT_NONE;
    return charset_has(class->wide, character.code) ? VERDICT_FOUND : VERDICT_NONE;
}

static inline size_t skip_narrow_members(const struct class_search *class, struct slice text,
                                         size_t start) {
    size_t end = start;
    while (is_member(class, text, end))
        if (++end - start == SHORT_RUN)
            return end + scan_set(slice_from(text, end), &class->others);
    return end;
}

static inline enum verdict found(const struct class_search *class, size_t start, size_t end,
                                 struct span *match) {
    match->start = start;
    match->end = end;
    return start < end || class->optional ? VERDICT_FOUND : VERDICT_NONE;
}

enum verdict class_match(const struct class_search *class, struct slice text, size_t start,
                         struct span *match) {
    size_t end = start;
    for (size_t len;; end += len) {
        if (class->many)
            end = skip_narrow_members(class, text, end);
        else
            end += end == start && is_member(class, text, end);
        len = 1;
        const enum verdict verdict = needs_closer_look(class, text, end)
                                         ? look_closer(class, text, end, &len)
                                         : VERDICT_NONE;
        if (verdict == VERDICT_FOUND && (class->many || end == start))
            continue;
        return verdict == VERDICT_UNSURE ? verdict : found(class, start, end, match);
    }
}

enum verdict class_find(const struct class_search *class, struct slice text, size_t from,
                        struct span *match) {
    if (class->optional)
        return class_match(class, text, from, match);
    for (size_t len; from < text.len; from += len) {
        len = 1;
        if (!class->starts.has[(unsigned char)text.data[from]]) {
            // One byte between runs is the usual case.
            if (from + 1 < text.len && !class->starts.has[(unsigned char)text.data[from + 1]])
                len = scan_set(slice_from(text, from), &class->starts);
        } else if (!class->many && is_member(class, text, from)) {
            return found(class, from, from + 1, match);
        } else if (!needs_closer_look(class, text, from) ||
                   look_closer(class, text, from, &len) != VERDICT_NONE) {
            return class_match(class, text, from, match);
        }
    }
    return VERDICT_NONE;
}

enum verdict class_find_at_end(const struct class_search *class, struct slice text, size_t from,
                               struct span *match) {
    size_t start = text.len;
    while (start > from && (class->many || start == text.len) && is_member(class, text, start - 1))
        start--;
    if (start == from || !needs_closer_look(class, text, start - 1))
        return found(class, start, text.len, match);

    // If the character before is wide, it has to be a plain stranger to the class.
    size_t lead = start - 1;
    while (lead > from && start - lead < UTF8_LONGEST && utf8_is_trail(text.data[lead]))
        lead--;
    size_t len;
    if (!needs_closer_look(class, text, lead) ||
        look_closer(class, text, lead, &len) != VERDICT_NONE || lead + len != start)
        return VERDICT_UNSURE;
    return found(class, start, text.len, match);
}
