// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/chain.h"

#include "match/syntax/proof.h"
#include "minmax.h"

// The tree as a row of atoms, repeats of atoms, and anchors.
struct row {
    const struct node *nodes[CHAIN_MOST_LINKS];
    size_t count;
    struct span groups[CHAIN_MOST_GROUPS + 1];
};

static bool flatten(struct row *row, const struct node *node) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    const struct node *leaf = is_repeat ? node->child : node;
    const size_t first = row->count;
    if (node_is_atom(leaf) || node->kind == NODE_ANCHOR) {
        if (row->count == CHAIN_MOST_LINKS || node_is_anchor(node, ANCHOR_LINE_START) ||
            node_is_anchor(node, ANCHOR_LINE_END))
            return false;
        row->nodes[row->count++] = node;
        return leaf->kind != NODE_CHAR || slice_at(leaf->text, 0) < 0x80 ||
               locale.encoding == ENCODING_BYTES;
    }
    if (node->kind == NODE_CHOICE || node->kind == NODE_BACKREF ||
        (is_repeat && (node->min < node->max || node->min == 0 || node->child->nullable)))
        return false;
    for (int copies = is_repeat ? node->min : 1; copies > 0; copies--)
        for (const struct node *child = node->child; child; child = child->next)
            if (!flatten(row, child))
                return false;
    if (node->kind == NODE_GROUP)
        row->groups[node->number] = (struct span){first, row->count};
    return true;
}

static void add_members(struct byte_set *set, struct char_mask members, char delimiter) {
    const unsigned char left_out = (unsigned char)delimiter;
    members.words[left_out / 64] &= ~(UINT64_C(1) << left_out % 64);
    byte_set_add_mask(set, members);
}

// The bytes that `node` can start with. Nothing takes an invalid one.
static struct char_mask members_of(struct analysis analysis, const struct chain *chain,
                                   const struct node *node) {
    struct char_mask members = first_of(analysis, node);
    if (chain->width == CHAIN_TAKES_INVALID)
        members.words[2] = members.words[3] = 0;
    return members;
}

static void limit_width(struct chain *chain, enum chain_width width) {
    if (chain->width != CHAIN_TAKES_INVALID)
        chain->width = MIN(chain->width, width);
}

static void add_word_bytes(struct analysis analysis, const struct chain *chain,
                           struct byte_set *set) {
    const struct charset *words = charset_of_words(analysis.sets, analysis.tree->spec->dialect);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (byte >= 0x80 && chain->width == CHAIN_TAKES_INVALID
                ? invalid_byte_is_word(words, (unsigned char)byte)
                : words->narrow.has[byte])
            byte_set_add(set, (unsigned char)byte);
}

static void make_edge(struct analysis analysis, struct chain *chain, enum anchor anchor,
                      struct link *link) {
    enum { NEITHER = 1, AFTER = 2, BEFORE = 4, BOTH = 8 }; // the sides that have a member
    static const unsigned edges[ANCHOR_COUNT] = {
        [ANCHOR_TEXT_START] = BEFORE | BOTH, [ANCHOR_TEXT_END] = AFTER | BOTH,
        [ANCHOR_WORD_START] = AFTER,         [ANCHOR_WORD_END] = BEFORE,
        [ANCHOR_WORD_EDGE] = AFTER | BEFORE, [ANCHOR_NOT_WORD_EDGE] = NEITHER | BOTH};
    link->kind = LINK_EDGE;
    link->edges = edges[anchor];
    if (anchor < ANCHOR_WORD_START) {
        byte_set_add(&link->set, (unsigned char)chain->delimiter);
    } else {
        add_word_bytes(analysis, chain, &link->set);
        limit_width(chain, CHAIN_TAKES_ASCII);
    }
}

// False if there is no room.
static bool note_stops(struct chain *chain, struct link *link) {
    struct byte_set stops = {0};
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (!link->set.has[byte])
            byte_set_add(&stops, (unsigned char)byte);
    while (link->run < chain->run_count &&
           memcmp(&chain->stops[link->run], &stops, sizeof stops) != 0)
        link->run++;
    if (link->run == CHAIN_MOST_RUNS)
        return false;
    chain->stops[link->run] = stops;
    chain->run_count = MAX(chain->run_count, link->run + 1);
    return true;
}

static bool make_class(struct analysis analysis, struct chain *chain, const struct node *node,
                       struct link *link) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    const struct node *atom = is_repeat ? node->child : node;
    link->min = is_repeat ? (size_t)node->min : 1;
    link->max = !is_repeat ? 1 : node->max == UNBOUNDED ? SIZE_MAX : (size_t)node->max;
    link->kind = link->max == 1 ? LINK_BYTE : LINK_RUN;
    add_members(&link->set, members_of(analysis, chain, atom), chain->delimiter);
    const enum wide_members wide =
        node_is_literal(analysis.tree, atom) ? WIDE_NONE : set_of_atom(analysis, atom)->wide;
    // A run that takes every wide character, and does not count them, need not tell them apart.
    if (wide == WIDE_ALL && link->min <= 1 && link->max == SIZE_MAX)
        limit_width(chain, CHAIN_TAKES_VALID);
    else if (wide != WIDE_NONE)
        limit_width(chain, CHAIN_TAKES_ASCII);
    return link->kind == LINK_BYTE || note_stops(chain, link);
}

// A run might have to give something back for an edge after it. But a line ends only once, and a
// run of letters has no edge inside.
static bool allows_edge(const struct link *run, const struct link *edge, enum anchor anchor) {
    if (anchor == ANCHOR_TEXT_END)
        return true;
    if (anchor == ANCHOR_TEXT_START || anchor == ANCHOR_NOT_WORD_EDGE || run->min == 0)
        return false;
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (run->set.has[byte] && !edge->set.has[byte] &&
            (byte < 0x80 || locale.encoding == ENCODING_BYTES))
            return false;
    return true;
}

static bool needs_no_backtracking(const struct chain *chain, const struct row *row) {
    const struct link *run = NULL;
    for (size_t i = 0; i < row->count; i++) {
        const struct link *link = &chain->links[i];
        if (link->kind != LINK_EDGE)
            run = link->min < link->max ? link : link->min > 0 ? NULL : run;
        else if (run && !allows_edge(run, link, row->nodes[i]->anchor))
            return false;
    }
    return true;
}

// A match starts with one of these, which is never inside a character.
static void add_first_probe(struct analysis analysis, struct chain *chain) {
    const struct node *root = analysis.tree->root;
    struct char_mask first = root->nullable ? EVERY_BYTE : members_of(analysis, chain, root);
    if (locale.encoding == ENCODING_UTF8 && chain->width != CHAIN_TAKES_INVALID)
        first.words[2] = 0; // the trail bytes
    add_members(&chain->probes[0].set, first, chain->delimiter);
    if (root->nullable)
        byte_set_add(&chain->probes[0].set, (unsigned char)chain->delimiter);
    chain->probe_count = 1;
}

// Of the places at a fixed distance, the rarest; and of equals the last, since neighbours tend to
// come together.
static void add_further_probes(struct analysis analysis, struct chain *chain,
                               const struct row *row) {
    enum { REACH = 32 };
    const struct link *links[REACH];
    size_t frequencies[REACH];
    size_t count = 0;
    for (size_t i = 0; i < chain->count; i++) {
        const struct link *link = &chain->links[i];
        for (size_t copy = 0; copy < link->min && count < REACH; copy++) {
            frequencies[count] = frequency_of(first_of(analysis, row->nodes[i]));
            links[count++] = link;
        }
        if (link->min < link->max)
            break;
    }
    while (chain->probe_count < MIN(count, CHAIN_MOST_PROBES)) {
        size_t best = 1;
        for (size_t offset = 2; offset < count; offset++)
            best = frequencies[offset] <= frequencies[best] ? offset : best;
        frequencies[best] = SIZE_MAX;
        chain->probes[chain->probe_count++] = (struct probe){best, links[best]->set};
    }
}

static bool make_links(struct analysis analysis, struct chain *chain, const struct row *row) {
    for (; chain->count < row->count; chain->count++) {
        const struct node *node = row->nodes[chain->count];
        struct link *link = &chain->links[chain->count];
        if (node->kind == NODE_ANCHOR)
            make_edge(analysis, chain, node->anchor, link);
        else if (!make_class(analysis, chain, node, link))
            return false;
    }
    return needs_no_backtracking(chain, row);
}

struct chain *chain_new(struct analysis analysis, char delimiter, bool for_invalid,
                        struct pool *pool) {
    const struct tree *tree = analysis.tree;
    struct row row = {.count = 0};
    if (!can_analyse(tree) || tree->group_count > CHAIN_MOST_GROUPS ||
        locale.encoding == ENCODING_OTHER || !flatten(&row, tree->root) || row.count == 0)
        return NULL;
    // Where empty matches count, another engine could not take over in the middle of a line.
    const bool at_start = node_is_anchor(row.nodes[0], ANCHOR_TEXT_START);
    if ((tree->root->nullable && tree->anchor_count > 0 && !at_start) ||
        !prove(analysis, false).deterministic)
        return NULL;

    struct chain *chain = pool_alloc(pool, sizeof *chain + row.count * sizeof *chain->links);
    chain->delimiter = delimiter;
    chain->at_start = at_start;
    chain->width = for_invalid            ? CHAIN_TAKES_INVALID
                   : tree->root->nullable ? CHAIN_TAKES_VALID
                                          : CHAIN_TAKES_ANY;
    if (!prove(analysis, true).deterministic)
        limit_width(chain, CHAIN_TAKES_ASCII);
    if (!make_links(analysis, chain, &row))
        return NULL;
    memcpy(chain->groups, row.groups, sizeof row.groups);
    chain->group_count = tree->group_count;
    add_first_probe(analysis, chain);
    add_further_probes(analysis, chain, &row);
    return chain;
}
