// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Building a chain: `make_link` gives each item of a row its set of bytes, and `never_gives_back`
// shows that no run has to backtrack. The last part, from `class_of` on, runs during a search: it
// adds each new class of wide characters to the links that take it.
#include <config.h>

#include "match/engines/chain.h"

#include <assert.h>

#include "minmax.h"

// The classes of an invalid byte, which no link takes but which may count as part of a word.
enum { INVALID_IN_WORD = 0xfe, INVALID = 0xff };
enum { NEITHER = 1, AFTER = 2, BEFORE = 4, BOTH = 8 }; // the sides of an edge that have a member

static void take_members(struct link *link, struct charset *set, char delimiter) {
    link->charset = set;
    link->wide = set->wide;
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (byte != (unsigned char)delimiter &&
            (set->narrow.has[byte] ||
             (set->wide == WIDE_ALL && byte >= 0x80 && byte < 0xc0 + CHAIN_MOST_CLASSES)))
            byte_set_add(&link->set, (unsigned char)byte);
}

// False for an invalid byte, which matches even inside a character.
static bool take_atom(struct analysis analysis, struct link *link, const struct node *atom,
                      char delimiter) {
    if (!node_is_literal(analysis.tree, atom)) {
        take_members(link, set_of_atom(analysis, atom), delimiter);
        return true;
    }
    link->code = char_code(atom->text);
    link->wide = atom->text.len > 1 ? WIDE_SOME : WIDE_NONE;
    if (atom->text.len == 1 && atom->text.data[0] != delimiter)
        byte_set_add(&link->set, (unsigned char)atom->text.data[0]);
    return link->code != WEOF;
}

static void make_edge(struct analysis analysis, struct link *link, enum anchor anchor,
                      char delimiter) {
    static const unsigned edges[ANCHOR_COUNT] = {
        [ANCHOR_TEXT_START] = BEFORE | BOTH, [ANCHOR_TEXT_END] = AFTER | BOTH,
        [ANCHOR_WORD_START] = AFTER,         [ANCHOR_WORD_END] = BEFORE,
        [ANCHOR_WORD_EDGE] = AFTER | BEFORE, [ANCHOR_NOT_WORD_EDGE] = NEITHER | BOTH};
    *link = (struct link){LINK_EDGE, .edges = edges[anchor]};
    if (anchor < ANCHOR_WORD_START) {
        byte_set_add(&link->set, (unsigned char)delimiter);
        return;
    }
    take_members(link, charset_of_words(analysis.sets, analysis.tree->spec->dialect), delimiter);
    if (locale.encoding == ENCODING_UTF8)
        byte_set_add(&link->set, INVALID_IN_WORD);
}

static bool make_link(struct analysis analysis, struct chain *chain, const struct row_item *item) {
    struct link *link = &chain->links[chain->count];
    if (item->kind == ROW_ANCHOR) {
        make_edge(analysis, link, item->node->anchor, chain->delimiter);
        return true;
    }
    if (item->kind == ROW_BACKREF) {
        *link = chain->links[item->group.start];
        const bool starts_with_member = link->min > 0;
        link->kind = LINK_BACKREF;
        link->group = item->group;
        link->min = link->max = 1;
        chain->has_backref = true;
        return starts_with_member;
    }
    link->kind = item->kind == ROW_OR_START ? LINK_OR_START
                 : item->kind == ROW_OR_END ? LINK_OR_END
                 : item->max == 1           ? LINK_CHAR
                                            : LINK_RUN;
    link->min = item->min;
    link->max = item->max;
    return take_atom(analysis, link, item->node, chain->delimiter);
}

// Runs of the same set share their stops. False if there is no room.
static bool number_runs(struct chain *chain) {
    for (struct link *link = chain->links; link < chain->links + chain->count; link++) {
        const struct link *same = chain->links;
        while (same->kind != link->kind || same->charset != link->charset ||
               same->code != link->code)
            same++;
        if (link->kind == LINK_RUN)
            link->run = same < link ? same->run : chain->run_count++;
    }
    return chain->run_count <= CHAIN_MOST_RUNS;
}

// Whether one of the first `bytes` is in `a` and, depending on `in_b`, in `b` or not.
static bool has_byte(const struct link *a, const struct link *b, bool in_b, unsigned bytes) {
    for (unsigned byte = 0; byte < bytes; byte++)
        if (a->set.has[byte] && b->set.has[byte] == in_b)
            return true;
    return false;
}

// Whether a match never needs the link `greedy` to give back what it can take. It might for a later
// link that takes the same, as in a*ab, or for an edge. But a line ends only once, and a run of
// letters has no edge inside.
static bool never_gives_back(const struct chain *chain, const struct link *greedy, unsigned bytes) {
    for (const struct link *next = greedy + 1; next < chain->links + chain->count; next++) {
        if (next->kind == LINK_EDGE)
            return next->edges == (AFTER | BOTH) || (!(next->edges & BOTH) && greedy->min > 0 &&
                                                     !has_byte(greedy, next, false, bytes));
        if (has_byte(greedy, next, true, bytes))
            return false;
        if (next->min > 0 || next->kind == LINK_OR_END)
            break;
    }
    return true;
}

static bool needs_no_backtracking(const struct chain *chain, unsigned bytes) {
    for (const struct link *link = chain->links; link < chain->links + chain->count; link++)
        if (link->min < link->max && link->kind != LINK_OR_END &&
            !never_gives_back(chain, link, bytes))
            return false;
    return true;
}

static bool can_start_match(const struct chain *chain, unsigned byte) {
    for (const struct link *link = chain->links; link < chain->links + chain->count; link++) {
        if (link->kind != LINK_EDGE && link->set.has[byte])
            return true;
        if (link->min > 0 || link->kind == LINK_OR_START)
            return false;
    }
    return true;
}

// Fills in what follows from the links' sets.
static void derive_sets(struct chain *chain) {
    chain->first = (struct byte_set){0};
    memset(chain->stops, 0, sizeof chain->stops);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        const bool is_trail = locale.encoding == ENCODING_UTF8 && utf8_is_trail((char)byte);
        if (!is_trail && can_start_match(chain, byte))
            byte_set_add(&chain->first, (unsigned char)byte);
        for (const struct link *link = chain->links; link < chain->links + chain->count; link++)
            if (link->kind == LINK_RUN && !link->set.has[byte])
                byte_set_add(&chain->stops[link->run], (unsigned char)byte);
    }
    chain->takes_wide &= needs_no_backtracking(chain, UCHAR_MAX + 1);
}

// Beside the first character, the rarest at a fixed distance; and of equals the last, since
// neighbours tend to come together.
static void choose_probes(struct analysis analysis, struct chain *chain, const struct row *row) {
    enum { REACH = 32 };
    const struct link *links[REACH];
    size_t frequencies[REACH];
    size_t count = 0;
    size_t first_wide = REACH;
    for (size_t i = 0; i < chain->count && chain->links[i].kind != LINK_BACKREF; i++) {
        const struct link *link = &chain->links[i];
        if (link->kind != LINK_EDGE && link->wide != WIDE_NONE)
            first_wide = MIN(first_wide, count);
        for (size_t copy = 0; copy < link->min && count < REACH; copy++) {
            frequencies[count] = frequency_of(first_of(analysis, row->items[i].node));
            links[count++] = link;
        }
        if (link->min < link->max)
            break;
    }
    chain->probes[0].set = &chain->first;
    chain->probe_count = chain->wide_probe_count = 1;
    while (chain->probe_count < MIN(count, CHAIN_MOST_PROBES)) {
        size_t best = 1;
        for (size_t offset = 2; offset < count; offset++)
            best = frequencies[offset] <= frequencies[best] ? offset : best;
        frequencies[best] = SIZE_MAX;
        chain->wide_probe_count +=
            chain->wide_probe_count == chain->probe_count && best <= first_wide;
        chain->probes[chain->probe_count++] = (struct probe){best, &links[best]->set};
    }
}

struct chain *chain_new(struct analysis analysis, char delimiter, struct pool *pool) {
    const struct tree *tree = analysis.tree;
    const bool is_utf8 = locale.encoding == ENCODING_UTF8;
    struct row row;
    if (locale.encoding == ENCODING_OTHER || !row_of(tree, &row) || row.count > CHAIN_MOST_LINKS)
        return NULL;
    struct chain *chain = pool_alloc(pool, sizeof *chain + row.count * sizeof *chain->links);
    chain->delimiter = delimiter;
    chain->at_start = node_is_anchor(row.items->node, ANCHOR_TEXT_START);
    chain->takes_wide = true;
    chain->sees_wide = is_utf8 && tree->root->nullable;
    for (; chain->count < row.count; chain->count++) {
        if (!make_link(analysis, chain, &row.items[chain->count]))
            return NULL;
        chain->sees_wide |= chain->links[chain->count].wide != WIDE_NONE;
        chain->tells_wide_apart |= chain->links[chain->count].wide == WIDE_SOME;
    }
    // Where both the start and the member lead to a match, Perl need not take the longer.
    if ((chain->links->kind == LINK_OR_START && tree->root->nullable &&
         tree->spec->dialect == DIALECT_PERL) ||
        !number_runs(chain) || !needs_no_backtracking(chain, is_utf8 ? 0x80 : UCHAR_MAX + 1))
        return NULL;
    memcpy(chain->groups, row.groups, sizeof row.groups);
    chain->group_count = tree->group_count;
    chain->is_one_run =
        chain->count == 1 && chain->links->kind == LINK_RUN && chain->links->max == SIZE_MAX;
    derive_sets(chain);
    choose_probes(analysis, chain, &row);
    return chain;
}

void chain_release(struct chain *chain) {
    if (chain)
        char_map_free(chain->classifier);
}

// Adds the class if it is new. CHAIN_MOST_CLASSES if there is no room.
static size_t class_of(struct chain *chain, wint_t code) {
    uint32_t takers = 0;
    for (size_t i = 0; i < chain->count; i++) {
        const struct link *link = &chain->links[i];
        if (link->wide == WIDE_SOME &&
            (link->charset ? charset_has(link->charset, code) : link->code == code))
            takers |= UINT32_C(1) << i;
    }
    size_t index = 0;
    while (index < chain->class_count && chain->classes[index] != takers)
        index++;
    if (index < chain->class_count || index == CHAIN_MOST_CLASSES)
        return index;
    chain->classes[chain->class_count++] = takers;
    for (size_t i = 0; i < chain->count; i++) {
        if (takers >> i & 1) {
            byte_set_add(&chain->links[i].set, (unsigned char)(0xc0 + index));
            byte_set_add(&chain->links[i].set, (unsigned char)(0x80 + index));
        }
    }
    derive_sets(chain);
    return index;
}

static bool is_invalid_in_word(const struct chain *chain, unsigned char byte) {
    for (const struct link *link = chain->links; link < chain->links + chain->count; link++)
        if (link->kind == LINK_EDGE && link->charset)
            return invalid_byte_is_word(link->charset, byte);
    return false;
}

static size_t write_class(void *context, struct slice character, char *target) {
    enum { LONGEST_NON_UNICODE = 6 };
    struct chain *chain = context;
    const unsigned char byte = (unsigned char)character.data[0];
    if (character.len > 1) {
        const size_t index = class_of(chain, utf8_decode(character).code);
        chain->takes_wide &= index < CHAIN_MOST_CLASSES;
        memset(target, (int)(0x80 + index), character.len);
        target[0] = (char)(0xc0 + index);
        return character.len;
    }
    target[0] = (char)(byte < 0x80                       ? byte
                       : is_invalid_in_word(chain, byte) ? INVALID_IN_WORD
                                                         : INVALID);
    // The text ends in a delimiter, which stops this in time.
    if (!chain->obstacle &&
        utf8_is_non_unicode((struct slice){character.data, LONGEST_NON_UNICODE}))
        chain->obstacle = character.data;
    return 1;
}

size_t chain_classify(struct chain *chain, struct slice text, struct buffer *out) {
    if (!chain->classifier)
        chain->classifier = char_map_new(write_class, chain);
    chain->obstacle = NULL;
    out->len = 0;
    char_map_append(chain->classifier, text, out);
    assert(out->len == text.len);
    return !chain->takes_wide ? 0
           : chain->obstacle  ? (size_t)(chain->obstacle - text.data)
                              : text.len;
}
