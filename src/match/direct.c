#include <config.h>

#include "match/direct.h"

#include "match/charset.h"

struct run {
    struct byte_set members;
    struct byte_set others;
    struct byte_set starts; // the members, and bytes that leave the answer open
    bool optional;
    bool many;
    bool has_wide; // next to a byte that is not ASCII, another engine must decide
};

static struct run *new_run(const struct tree *tree, const struct node *piece, struct pool *pool) {
    const bool repeated = piece->kind == NODE_REPEAT;
    const struct node *atom = repeated ? piece->child : piece;
    if (!node_is_atom(atom) ||
        (repeated && (piece->min > 1 || (piece->max != 1 && piece->max != UNBOUNDED))))
        return NULL;
    if (!atom_is_literal(tree->spec, atom) && charset_of(tree->spec, atom)->takes_clusters &&
        locale_clusters_ascii())
        return NULL;

    struct run *run = pool_alloc(pool, sizeof *run);
    run->optional = repeated && piece->min == 0;
    run->many = repeated && piece->max > 1;
    const struct char_mask mask = mask_of_atom(tree->spec, atom);
    run->has_wide = locale.encoding == ENCODING_BYTES ? tree->has_digit_range : mask_has(mask, 0x80);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        bool member = mask_has(mask, (unsigned char)byte) && !(run->has_wide && byte >= 0x80);
        byte_set_add(member ? &run->members : &run->others, (unsigned char)byte);
        if (member || (run->has_wide && byte >= 0x80))
            byte_set_add(&run->starts, (unsigned char)byte);
    }
    return run;
}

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
        (direct.run = new_run(tree, piece, pool)) != NULL)
        piece = piece->next;
    if (!ends_pattern(piece))
        return NULL;

    direct.at_end = piece != NULL;
    if (direct.literal.len > 0) {
        direct.finder = (struct finder){.needles = {direct.literal}, .count = 1};
        finder_prepare(&direct.finder);
    }
    return memcpy(pool_alloc(pool, sizeof direct), &direct, sizeof direct);
}

static enum verdict search_literal(const struct direct *direct, struct slice text, size_t from,
                                   struct span *match) {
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
        start += finder_find(&direct->finder, slice_from(text, from));
        if (start == text.len)
            return VERDICT_NONE;
    }
    *match = (struct span){start, start + len};
    return VERDICT_FOUND;
}

static bool is_member(const struct run *run, struct slice text, size_t at) {
    return at < text.len && run->members.has[(unsigned char)text.data[at]];
}

static size_t end_of_run(const struct run *run, struct slice text, size_t start) {
    enum { SHORT_RUN = 8 };
    if (!run->many)
        return start + is_member(run, text, start);
    size_t end = start;
    while (is_member(run, text, end))
        if (++end - start == SHORT_RUN)
            return end + scan_set(slice_from(text, end), &run->others);
    return end;
}

static enum verdict search_run(const struct direct *direct, struct slice text, size_t from,
                               struct span *match) {
    const struct run *run = direct->run;
    size_t start = from;
    size_t end = text.len;
    int neighbour; // the byte that stopped the run
    if (direct->at_end && !direct->at_start) {
        start = end;
        while (start > from && (run->many || start == end) && is_member(run, text, start - 1))
            start--;
        neighbour = start > from ? slice_at(text, start - 1) : -1;
    } else {
        if (direct->at_start && from > 0)
            return VERDICT_NONE;
        start += direct_first_candidate(direct, slice_from(text, from));
        end = end_of_run(run, text, start);
        neighbour = slice_at(text, end);
    }
    if (run->has_wide && neighbour >= 0x80)
        return VERDICT_UNSURE;
    if ((start == end && !run->optional) || (direct->at_end && end < text.len))
        return VERDICT_NONE;
    *match = (struct span){start, end};
    return VERDICT_FOUND;
}

enum verdict direct_search(const struct direct *direct, struct subject *subject, size_t from,
                           struct span *match) {
    // In UTF-8, bytes that look like a character are that character. Elsewhere they may not be.
    if (locale.encoding == ENCODING_OTHER && subject_kind(subject) != TEXT_NARROW)
        return VERDICT_UNSURE;
    return direct->run ? search_run(direct, subject->text, from, match)
                       : search_literal(direct, subject->text, from, match);
}

bool direct_ignores_lines(const struct direct *direct, char delimiter) {
    if (direct->at_start || direct->at_end || locale.encoding == ENCODING_OTHER)
        return false;
    if (direct->run)
        return !direct->run->has_wide && !direct->run->members.has[(unsigned char)delimiter];
    return !slice_has(direct->literal, delimiter);
}

size_t direct_first_candidate(const struct direct *direct, struct slice text) {
    if (!direct->run || direct->run->optional || direct->at_start)
        return 0;
    return scan_set(text, &direct->run->starts);
}
