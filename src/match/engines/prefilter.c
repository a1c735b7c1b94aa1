// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/prefilter.h"

#include "minmax.h"

enum { RARE = 300, TOO_FREQUENT = 6000, MOST_ATOMS = FINDER_MOST_NEEDLES };

// Atoms of which every match takes at least one.
struct required_atoms {
    const struct node *atoms[MOST_ATOMS];
    size_t count;
    struct char_mask mask;
};

// A set may take a contraction, such as the Czech "ch", without holding its first letter. Most
// contractions have a byte outside ASCII, so all those are looked for; if some have none, nothing
// is. The odd digits of [0-9] need no looking for, since a line matches only if it would with them
// left out.
static struct required_atoms only(struct analysis analysis, const struct node *atom) {
    struct required_atoms result = {{atom}, 1, first_of(analysis, atom)};
    if (!node_is_literal(analysis.tree, atom) &&
        (set_of_atom(analysis, atom)->collation & TEXT_CONTRACTED)) {
        result.mask.words[2] = result.mask.words[3] = UINT64_MAX;
        result.count = !alphabet_contractions(&analysis.sets->alphabet)->has_pairs;
    }
    return result;
}

static struct required_atoms rarest_in(struct analysis analysis, const struct node *node) {
    struct required_atoms result = {0};
    if (node->nullable)
        return result;
    if (node_is_atom(node))
        return only(analysis, node);
    for (const struct node *child = node->child; child; child = child->next) {
        const struct required_atoms here = rarest_in(analysis, child);
        if (node->kind != NODE_CHOICE) {
            if (here.count > 0 &&
                (result.count == 0 || frequency_of(here.mask) < frequency_of(result.mask)))
                result = here;
            continue;
        }
        if (here.count == 0 || result.count + here.count > MOST_ATOMS)
            return (struct required_atoms){0};
        for (size_t i = 0; i < here.count; i++)
            result.atoms[result.count++] = here.atoms[i];
        result.mask = mask_union(result.mask, here.mask);
    }
    return result;
}

// Whether `target` is in `node`. If so, adds what a match takes of `node` before it first gets
// there.
static bool add_extent_before(struct analysis analysis, const struct node *node,
                              const struct node *target, struct extent *extent) {
    for (const struct node *child = node->child; child; child = child->next) {
        if (!add_extent_before(analysis, child, target, extent))
            continue;
        for (const struct node *earlier = node->child;
             node->kind == NODE_SEQUENCE && earlier != child; earlier = earlier->next)
            *extent = extent_sum(*extent, extent_of(analysis, earlier));
        return true;
    }
    return node == target;
}

static struct extent extent_before(struct analysis analysis, const struct node *const *targets,
                                   size_t count) {
    struct extent all = {0};
    for (size_t i = 0; i < count; i++) {
        struct extent here = {0};
        add_extent_before(analysis, analysis.tree->root, targets[i], &here);
        all = extent_union(all, here);
    }
    return all;
}

// Null if it would stop too often to be of use.
static const struct byte_set *scannable(struct char_mask mask, struct pool *pool) {
    if (frequency_of(mask) >= TOO_FREQUENT)
        return NULL;
    struct byte_set *set = pool_alloc(pool, sizeof *set);
    byte_set_add_mask(set, mask);
    return set;
}

static size_t frequency_of_literals(const struct finder *finder) {
    size_t total = 0;
    for (const struct slice *needle = finder->needles; needle < finder->needles + finder->count;
         needle++) {
        size_t frequency = FREQUENCY_OF_ANY;
        for (size_t at = 0; at < needle->len; at++)
            frequency =
                frequency * frequency_of_byte((unsigned char)needle->data[at]) / FREQUENCY_OF_ANY;
        total += frequency;
    }
    return total;
}

static void choose_target(struct prefilter *prefilter, struct analysis analysis,
                          const struct required *literals, const struct word_list *words,
                          struct pool *pool) {
    const struct required_atoms atoms = rarest_in(analysis, analysis.tree->root);
    const size_t of_atoms = atoms.count > 0 ? frequency_of(atoms.mask) : SIZE_MAX;
    const size_t of_literals = literals ? frequency_of_literals(&literals->finder) : SIZE_MAX;
    const struct word_list_facts *facts = words ? word_list_facts(words) : NULL;
    const size_t of_words = facts && !facts->has_others ? facts->frequency : SIZE_MAX;
    prefilter->is_rare = MIN(of_words, MIN(of_atoms, of_literals)) < RARE;
    if (of_words < MIN(of_atoms, of_literals)) {
        prefilter->words = words;
        prefilter->before = extent_before(analysis, &facts->choice, 1);
        if (!facts->words_lead)
            prefilter->before = extent_sum(prefilter->before, extent_of(analysis, facts->choice));
    } else if (literals && of_literals <= of_atoms) {
        prefilter->literals = literals;
        prefilter->slack = literals->other_cases ? REQUIRED_SLACK : 0;
        prefilter->before = extent_before(analysis, literals->starts, literals->finder.count);
    } else if (atoms.count > 0) {
        prefilter->bytes = scannable(atoms.mask, pool);
        prefilter->before = extent_before(analysis, atoms.atoms, atoms.count);
    }
}

static void note_leading_run(struct prefilter *prefilter, struct analysis analysis,
                             const struct node *atom, struct pool *pool) {
    const struct char_mask members = first_of(analysis, atom);
    const bool takes_high =
        locale.encoding == ENCODING_BYTES ||
        (!node_is_literal(analysis.tree, atom) && set_of_atom(analysis, atom)->wide == WIDE_ALL);
    struct byte_set *ends = pool_alloc(pool, sizeof *ends);
    prefilter->run_ends = ends;
    prefilter->run_is_long = true;
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        if (!mask_has(&members, (unsigned char)byte) || (byte >= 0x80 && !takes_high)) {
            byte_set_add(ends, (unsigned char)byte);
            prefilter->run_is_long &= byte == '\n';
        }
    }
    prefilter->run_takes_all = !memchr(ends->has, true, sizeof ends->has);
}

struct prefilter prefilter_new(struct analysis analysis, const struct required *literals,
                               const struct word_list *words, struct pool *pool) {
    const struct node *root = analysis.tree->root;
    struct prefilter prefilter = {.at_start = starts_at_text_start(root),
                                  .at_end = ends_at_text_end(root)};
    choose_target(&prefilter, analysis, literals, words, pool);
    if (leading_run(analysis.tree))
        note_leading_run(&prefilter, analysis, leading_run(analysis.tree), pool);
    if (prefilter.at_end)
        prefilter.before = extent_of(analysis, root);
    return prefilter;
}

struct prefilter prefilter_for_final_newline(struct prefilter prefilter) {
    prefilter.at_end = false;
    prefilter.before = (struct extent){SIZE_MAX, EVERY_BYTE};
    return prefilter;
}

struct window prefilter_window(const struct prefilter *prefilter, struct slice text, size_t from) {
    if (prefilter->at_start)
        return from == 0 && !prefilter_rejects(prefilter, text) ? (struct window){0, 0} : NO_WINDOW;
    if (prefilter->at_end) {
        const size_t first = extent_start(&prefilter->before, text, from, text.len);
        return prefilter_rejects(prefilter, slice_from(text, first))
                   ? NO_WINDOW
                   : (struct window){first, text.len};
    }
    if (!prefilter_has_target(prefilter))
        return (struct window){from, text.len};
    const size_t last = from + prefilter_find(prefilter, slice_from(text, from));
    if (last == text.len)
        return NO_WINDOW;
    const size_t end = last - MIN(last - from, prefilter->slack);
    return (struct window){extent_start(&prefilter->before, text, from, end), last};
}
