#include <config.h>

#include "match/engines/class.h"

#include "match/text/subject.h"

// After this many members in a row, a vector scan pays.
enum { SHORT_RUN = 8 };

struct run *run_new(const struct tree *tree, const struct node *piece, struct pool *pool) {
    const bool repeated = piece->kind == NODE_REPEAT;
    const struct node *atom = repeated ? piece->child : piece;
    if (!node_is_atom(atom) ||
        (repeated && (piece->min > 1 || (piece->max != 1 && piece->max != UNBOUNDED))))
        return NULL;
    struct charset *set = atom_is_literal(tree->spec, atom) ? NULL : charset_of(tree->spec, atom);
    if ((set && set->takes_clusters && locale_clusters_ascii()) ||
        (tree->has_digit_range && tree->spec->multiline))
        return NULL;

    struct run *run = pool_alloc(pool, sizeof *run);
    run->optional = repeated && piece->min == 0;
    run->many = repeated && piece->max > 1;
    run->has_digit_range = tree->has_digit_range;
    run->wide = locale.encoding == ENCODING_UTF8 ? set : NULL;
    const struct char_mask mask = mask_of_atom(tree->spec, atom);
    run->unsure_of_high =
        locale.encoding == ENCODING_BYTES ? tree->has_digit_range : mask_has(mask, 0x80);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        const bool unsure = run->unsure_of_high && byte >= 0x80;
        const bool member = mask_has(mask, (unsigned char)byte) && !unsure;
        byte_set_add(member ? &run->members : &run->others, (unsigned char)byte);
        if (member || unsure)
            byte_set_add(&run->starts, (unsigned char)byte);
    }
    return run;
}

static inline bool is_member(const struct run *run, struct slice text, size_t at) {
    return at < text.len && run->members.has[(unsigned char)text.data[at]];
}

static inline bool needs_closer_look(const struct run *run, struct slice text, size_t at) {
    return run->unsure_of_high && slice_at(text, at) >= 0x80;
}

// Whether the wide character at `at` is a member; its length goes to `len`.
static inline enum verdict look_closer(const struct run *run, struct slice text, size_t at,
                                       size_t *len) {
    const struct character character = utf8_decode(slice_from(text, at));
    *len = character.len;
    if (!run->wide || character.code == WEOF ||
        (run->wide->takes_clusters && may_cluster(character.code)))
        return VERDICT_UNSURE;
    if (!charset_has(run->wide, character.code))
        return VERDICT_NONE;
    return run->has_digit_range ? VERDICT_UNSURE : VERDICT_FOUND; // see sieve.h
}

static inline size_t skip_narrow_members(const struct run *run, struct slice text, size_t start) {
    size_t end = start;
    while (is_member(run, text, end))
        if (++end - start == SHORT_RUN)
            return end + scan_set(slice_from(text, end), &run->others);
    return end;
}

static inline enum verdict found(const struct run *run, size_t start, size_t end,
                                 struct span *match) {
    match->start = start;
    match->end = end;
    return start < end || run->optional ? VERDICT_FOUND : VERDICT_NONE;
}

enum verdict run_match(const struct run *run, struct slice text, size_t start, struct span *match) {
    size_t end = start;
    for (size_t len;; end += len) {
        if (run->many)
            end = skip_narrow_members(run, text, end);
        else
            end += end == start && is_member(run, text, end);
        len = 1;
        const enum verdict verdict =
            needs_closer_look(run, text, end) ? look_closer(run, text, end, &len) : VERDICT_NONE;
        if (verdict == VERDICT_FOUND && (run->many || end == start))
            continue;
        // The character that ends the run may form one collating element with either neighbour.
        if (verdict == VERDICT_UNSURE ||
            (run->wide && run->wide->takes_clusters && needs_closer_look(run, text, end + len) &&
             may_cluster(utf8_decode(slice_from(text, end + len)).code)))
            return VERDICT_UNSURE;
        return found(run, start, end, match);
    }
}

enum verdict run_find(const struct run *run, struct slice text, size_t from, struct span *match) {
    if (run->optional)
        return run_match(run, text, from, match);
    for (size_t len; from < text.len; from += len) {
        len = 1;
        if (!run->starts.has[(unsigned char)text.data[from]]) {
            // One byte between runs is the usual case.
            if (from + 1 < text.len && !run->starts.has[(unsigned char)text.data[from + 1]])
                len = scan_set(slice_from(text, from), &run->starts);
        } else if (!needs_closer_look(run, text, from) ||
                   look_closer(run, text, from, &len) != VERDICT_NONE) {
            return run_match(run, text, from, match);
        }
    }
    return VERDICT_NONE;
}

enum verdict run_find_at_end(const struct run *run, struct slice text, size_t from,
                             struct span *match) {
    size_t start = text.len;
    while (start > from && (run->many || start == text.len) && is_member(run, text, start - 1))
        start--;
    if (start == from || !needs_closer_look(run, text, start - 1))
        return found(run, start, text.len, match);

    // If the character before is wide, it has to be a plain stranger to the class.
    size_t lead = start - 1;
    while (lead > from && start - lead < UTF8_LONGEST && utf8_is_trail(text.data[lead]))
        lead--;
    size_t len;
    if (!needs_closer_look(run, text, lead) || look_closer(run, text, lead, &len) != VERDICT_NONE ||
        lead + len != start)
        return VERDICT_UNSURE;
    return found(run, start, text.len, match);
}
