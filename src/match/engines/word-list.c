// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/word-list.h"

#include <ctype.h>
#include <wctype.h>

#include "minmax.h"
#include "tuning.h"

enum { KEY_BYTES = sizeof(uint64_t), FEWEST_FILTER_BITS = 12, MOST_FILTER_BITS = 18 };

// The trie is one hash table of its edges. A node is named by the index of the edge that leads to
// it. The first two indexes name no edge. The alternatives that have no word end at the root.
enum { NO_NODE, ROOT };

struct edge {
    uint32_t parent;
    uint32_t code;
    uint32_t word; // 1 + the index of the last word that ends here, or 0
};

// The anchors are sets, with a bit for each `enum anchor`.
struct word {
    unsigned anchors_before;
    unsigned anchors_after;
    uint32_t next; // as `word` above, for an earlier one that is spelt the same
};

struct word_list {
    struct word_list_facts facts;
    bool is_perl; // the first alternative wins, not the longest
    bool ignore_case;
    bool decodes; // the trie goes by UTF-8 characters, not by bytes
    uint32_t codes[UCHAR_MAX + 1];
    struct charset *word_characters;
    struct edge *edges;
    uint32_t edge_mask;
    struct word *words;
    // To rule a place out, the next `key_len` bytes, as many as the shortest word has, are hashed.
    // `filter` is true for the hashes of the words' beginnings.
    size_t key_len;
    uint64_t key_mask;
    uint64_t case_bits; // set in every key if case is ignored
    uint64_t high_bits; // then a key with one of these says nothing, since it is not ASCII
    unsigned filter_shift;
    bool *filter;
};

// PCRE2 takes all the cases of a letter for equal, so that both σ and ς match Σ. The Turkish İ and
// ı match only themselves.
static wint_t perl_capital(wint_t code) {
    return code == DOTTED_I || code == DOTLESS_I ? code : towupper(towlower(code));
}

// The next character, as a capital if case is ignored.
static inline struct character code_at(const struct word_list *list, struct slice text) {
    const unsigned char byte = (unsigned char)text.data[0];
    if (byte < 0x80 || !list->decodes)
        return (struct character){list->codes[byte], 1};
    struct character character = utf8_decode(text);
    character.code = list->is_perl ? perl_capital(character.code) : towupper(character.code);
    return character;
}

// The edge for `code` from `parent`, or the free one where it belongs.
static inline uint32_t edge_for(const struct word_list *list, uint32_t parent, uint32_t code) {
    uint32_t index = (uint32_t)(((uint64_t)parent << 24 ^ code) * 0x9e3779b97f4a7c15U >> 32);
    for (;; index++) {
        const struct edge *edge = &list->edges[index &= list->edge_mask];
        if (index > ROOT &&
            (edge->parent == NO_NODE || (edge->parent == parent && edge->code == code)))
            return index;
    }
}

static inline uint64_t key_at(const struct word_list *list, const char *bytes) {
    uint64_t key;
    memcpy(&key, bytes, sizeof key);
    return (key & list->key_mask) | list->case_bits;
}

static inline size_t hash_of(const struct word_list *list, uint64_t key) {
    return (key ^ key >> 32) * 0x9e3779b97f4a7c15U >> list->filter_shift;
}

// The first place before `end` that the filter lets through, or `end`.
static inline size_t next_candidate(const struct word_list *list, const char *text, size_t at,
                                    size_t end) {
    for (; at < end; at++) {
        const uint64_t key = key_at(list, text + at);
        if (list->filter[hash_of(list, key)] | ((key & list->high_bits) != 0))
            break;
    }
    return at;
}

// Moves `*at` past the characters up to the end of the next word, and returns the node there; or
// NO_NODE if no word goes on so.
static inline uint32_t follow(const struct word_list *list, uint32_t node, struct slice text,
                              size_t *at) {
    while (*at < text.len) {
        const struct character character = code_at(list, slice_from(text, *at));
        node = edge_for(list, node, character.code);
        *at += character.len;
        if (list->edges[node].parent == NO_NODE)
            break;
        if (list->edges[node].word)
            return node;
    }
    return NO_NODE;
}

static inline size_t end_of_starts(const struct word_list *list, struct slice text) {
    return text.len - MIN(text.len, list->key_len - 1);
}

size_t word_list_find(const struct word_list *list, struct slice text) {
    const size_t end = end_of_starts(list, text);
    count_use(PATH_WORD_LIST);
    for (size_t at = 0; (at = next_candidate(list, text.data, at, end)) < end; at++)
        if (follow(list, ROOT, text, &(size_t){at}) != NO_NODE)
            return at;
    return text.len;
}

size_t word_list_next(const struct word_list *list, struct slice text, size_t least) {
    size_t first = UNSET;
    size_t end = 0;
    for (uint32_t node = ROOT; node != NO_NODE; node = follow(list, node, text, &end))
        for (uint32_t i = list->edges[node].word; i > least; i = list->words[i - 1].next)
            first = MIN(first, i - 1);
    return first;
}

// Whether a surrogate or the like, which gnulib takes for a character, starts or may end at `at`.
static bool touches_non_unicode(struct slice text, size_t at) {
    enum { LONGEST = 6 };
    for (size_t back = 0; locale.encoding == ENCODING_UTF8 && back <= MIN(at, LONGEST); back++)
        if (slice_at(text, at - back) >= 0x80 && utf8_is_non_unicode(slice_from(text, at - back)))
            return true;
    return false;
}

static enum verdict test_anchors(const struct word_list *list, unsigned anchors, struct slice text,
                                 size_t at) {
    if ((anchors & 1U << ANCHOR_TEXT_START && at > 0) ||
        (anchors & 1U << ANCHOR_TEXT_END && at < text.len))
        return VERDICT_NONE;
    if (anchors < 1U << ANCHOR_WORD_START)
        return VERDICT_FOUND;
    if ((slice_at(text, at) >= 0x80 || (at > 0 && slice_at(text, at - 1) >= 0x80)) &&
        touches_non_unicode(text, at))
        return VERDICT_UNSURE;
    const bool before = word_is_beside(list->word_characters, text, at, true);
    const bool after = word_is_beside(list->word_characters, text, at, false);
    for (enum anchor anchor = ANCHOR_WORD_START; anchor < ANCHOR_COUNT; anchor++)
        if (anchors >> anchor & 1 && !word_anchor_holds(anchor, before, after))
            return VERDICT_NONE;
    return VERDICT_FOUND;
}

static enum verdict match_at(const struct word_list *list, struct slice text, size_t start,
                             struct span *match) {
    uint32_t best = UINT32_MAX;
    size_t end = start;
    for (uint32_t node = ROOT; (node = follow(list, node, text, &end)) != NO_NODE;) {
        for (uint32_t i = list->edges[node].word; i > 0; i = list->words[i - 1].next) {
            enum verdict verdict =
                test_anchors(list, list->words[i - 1].anchors_before, text, start);
            if (verdict == VERDICT_FOUND)
                verdict = test_anchors(list, list->words[i - 1].anchors_after, text, end);
            if (verdict == VERDICT_UNSURE)
                return verdict;
            if (verdict == VERDICT_FOUND && (i < best || !list->is_perl)) {
                best = i;
                *match = (struct span){start, end};
            }
        }
    }
    return best == UINT32_MAX ? VERDICT_NONE : VERDICT_FOUND;
}

enum verdict word_list_search(const struct word_list *list, struct slice text, size_t from,
                              size_t last, struct span *match) {
    const size_t end = MIN(end_of_starts(list, text), last + 1);
    enum verdict verdict = VERDICT_NONE;
    count_use(PATH_WORD_LIST);
    while (verdict == VERDICT_NONE && (from = next_candidate(list, text.data, from, end)) < end)
        verdict = match_at(list, text, from++, match);
    return verdict;
}

const struct word_list_facts *word_list_facts(const struct word_list *list) {
    return &list->facts;
}

// The rest builds the list.

// Adds the anchors from `piece` on to `anchors`, and returns the piece after them.
static const struct node *skip_anchors(const struct node *piece, unsigned *anchors) {
    for (; piece && piece->kind == NODE_ANCHOR; piece = piece->next)
        *anchors |= 1U << piece->anchor;
    return piece;
}

// PCRE2 has its own tables of capital and small letters, which may be of another release of Unicode
// than libc's. They agree on the letters that have long been paired, and on scripts without
// capitals. ΐ and ΰ are left out, since Unicode 15.1 changed what they match.
static bool has_stable_case_folding(wint_t code) {
    static const wint_t ranges[][2] = {
        {0, 0x17f},       // Latin, with the accented letters of Europe
        {0x386, 0x38f},   // Greek capitals with accents
        {0x391, 0x3af},   // Greek capitals, and the first small letters with accents
        {0x3b1, 0x3ce},   // Greek small letters
        {0x400, 0x4ff},   // Cyrillic
        {0x590, 0x109f},  // Hebrew, Arabic, and the scripts of South Asia
        {0x3000, 0x9fff}, // Chinese and Japanese
        {0xac00, 0xd7a3}, // Korean
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (code <= ranges[i][1])
            return code >= ranges[i][0];
    return false;
}

static bool is_letter_of_word(const struct tree *tree, const struct node *piece) {
    if (piece->kind != NODE_CHAR || !chars_valid(piece->text))
        return false;
    if (node_is_literal(tree, piece) || tree->spec->dialect != DIALECT_PERL)
        return true;
    return locale.encoding == ENCODING_UTF8
               ? has_stable_case_folding(utf8_decode(piece->text).code)
               : slice_at(piece->text, 0) < 0x80 && toupper('i') == 'I';
}

// The first letter of the word that every match of `sequence` starts with, or null. Unless it
// `leads`, the word may come anywhere in the match.
static const struct node *word_in(const struct tree *tree, const struct node *sequence,
                                  bool leads) {
    const struct node *word = NULL;
    for (const struct node *piece = sequence->child; piece && !word; piece = piece->next) {
        word = piece->kind == NODE_GROUP && piece->child->kind == NODE_SEQUENCE
                   ? word_in(tree, piece->child, leads)
               : is_letter_of_word(tree, piece) ? piece
                                                : NULL;
        if (leads && piece->kind != NODE_ANCHOR)
            break;
    }
    return word;
}

struct list_size {
    size_t words;
    size_t others; // alternatives without a word
    size_t bytes;
    size_t shortest; // in the steps of the trie
};

static struct list_size measure(const struct tree *tree, const struct node *choice, bool leads) {
    struct list_size size = {.shortest = SIZE_MAX};
    for (const struct node *alternative = choice->child; alternative;
         alternative = alternative->next) {
        size_t steps = 0;
        for (const struct node *piece = word_in(tree, alternative, leads);
             piece && is_letter_of_word(tree, piece); piece = piece->next) {
            size.bytes += piece->text.len;
            steps += tree->spec->ignore_case ? 1 : piece->text.len;
        }
        size.words += steps > 0;
        size.others += steps == 0;
        if (steps > 0)
            size.shortest = MIN(size.shortest, steps);
    }
    return size;
}

// An alternative without a word is tried at every place, so there may be only a few. And an empty
// one may have to change places; see compile_choice in instructions.c.
static const struct node *required_choice(const struct tree *tree, const struct node *node,
                                          bool leads) {
    enum { MOST_OTHERS = 16 };
    if (node->kind == NODE_CHOICE && !node->nullable) {
        const struct list_size size = measure(tree, node, leads);
        return size.words > FINDER_MOST_NEEDLES && size.others <= (leads ? MOST_OTHERS : 0) ? node
                                                                                            : NULL;
    }
    const struct node *choice = NULL;
    for (const struct node *child = node->child; child && !choice && !node->nullable;
         child = child->next)
        choice = required_choice(tree, child, leads);
    return choice;
}

// Whether there are only anchors and groups around `choice`. Those anchors are added to `word`.
static bool stands_alone(const struct node *node, const struct node *choice, struct word *word) {
    if (node == choice || node->kind == NODE_GROUP)
        return node == choice || stands_alone(node->child, choice, word);
    const struct node *piece =
        node->kind == NODE_SEQUENCE ? skip_anchors(node->child, &word->anchors_before) : NULL;
    return piece && !skip_anchors(piece->next, &word->anchors_after) &&
           stands_alone(piece, choice, word);
}

// The byte that stands for `code` in a key, or -1 if case is ignored and no case of it is ASCII.
static int key_byte(const struct word_list *list, uint32_t code) {
    if (!list->ignore_case || (code < 0x80 && list->codes[code] == code))
        return (int)code;
    for (int byte = 0; byte < 0x80; byte++)
        if (list->codes[byte] == code)
            return byte;
    return -1;
}

struct insertion {
    uint32_t node;
    size_t steps;
    char key[KEY_BYTES];
    bool lacks_key;
    size_t frequency;
};

static void insert_text(struct word_list *list, struct insertion *insertion, struct slice text) {
    list->facts.sees_line_ends |= text.data[0] == '\n' || text.data[0] == '\0';
    insertion->frequency =
        insertion->frequency * frequency_of_byte((unsigned char)text.data[0]) / FREQUENCY_OF_ANY;
    for (struct character character; text.len > 0; text = slice_from(text, character.len)) {
        character = code_at(list, text);
        const uint32_t parent = insertion->node;
        insertion->node = edge_for(list, parent, character.code);
        list->edges[insertion->node].parent = parent;
        list->edges[insertion->node].code = character.code;
        if (insertion->steps < list->key_len) {
            const int byte = key_byte(list, character.code);
            insertion->key[insertion->steps++] = (char)byte;
            insertion->lacks_key |= byte < 0;
        }
    }
}

// `word` has the anchors that stand around all the alternatives.
static void insert(struct word_list *list, const struct tree *tree, const struct node *alternative,
                   struct word word, uint32_t index) {
    const unsigned of_lines = 1U << ANCHOR_LINE_START | 1U << ANCHOR_LINE_END;
    struct insertion insertion = {ROOT, .frequency = FREQUENCY_OF_ANY};
    const struct node *piece = word_in(tree, alternative, list->facts.words_lead);
    list->facts.is_whole_pattern &=
        piece && piece == skip_anchors(alternative->child, &word.anchors_before);
    list->facts.has_others |= !piece;
    for (; piece && is_letter_of_word(tree, piece); piece = piece->next)
        insert_text(list, &insertion, piece->text);
    piece = skip_anchors(piece, &word.anchors_after);
    const unsigned anchors = word.anchors_before | word.anchors_after;
    list->facts.is_whole_pattern &= !piece && !(anchors & of_lines);
    list->facts.sees_line_ends |= anchors != 0;
    list->facts.frequency += insertion.frequency;
    if (!insertion.lacks_key)
        list->filter[hash_of(list, key_at(list, insertion.key))] = true;
    word.next = list->edges[insertion.node].word;
    list->words[index] = word;
    list->edges[insertion.node].word = index + 1;
}

static void fill_codes(struct word_list *list) {
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        if (!list->ignore_case)
            list->codes[byte] = byte;
        else if (!list->decodes)
            list->codes[byte] = (uint32_t)toupper((int)byte);
        else if (list->is_perl)
            list->codes[byte] = ascii_is_letter((int)byte) ? byte & ~0x20U : byte;
        else
            list->codes[byte] = towupper(byte);
    }
}

static void make_tables(struct word_list *list, struct list_size size, struct pool *pool) {
    enum { SLOTS_PER_WORD = 64 }; // of the filter, which then lets one place in so many through
    size_t edge_count = 16;
    while (edge_count < size.bytes + size.bytes / 2 + ROOT + 2)
        edge_count *= 2;
    list->edge_mask = (uint32_t)edge_count - 1;
    list->edges = pool_alloc(pool, edge_count * sizeof *list->edges);
    list->words = pool_alloc(pool, (size.words + size.others) * sizeof *list->words);

    unsigned bits = FEWEST_FILTER_BITS;
    while (bits < MOST_FILTER_BITS && (size_t)1 << bits < size.words * SLOTS_PER_WORD)
        bits++;
    list->filter_shift = 64 - bits;
    list->filter = pool_alloc(pool, sizeof *list->filter << bits);
    list->key_len = MIN(size.shortest, KEY_BYTES);
    memset(&list->key_mask, 0xff, list->key_len);
    list->case_bits = list->ignore_case ? 0x2020202020202020U : 0;
    list->high_bits = list->ignore_case ? 0x8080808080808080U : 0;
}

struct word_list *word_list_new(struct analysis analysis, struct pool *pool) {
    const struct tree *tree = analysis.tree;
    if (locale.encoding == ENCODING_OTHER || tree->spec->pattern.len > INT_MAX)
        return NULL;
    const struct node *choice = required_choice(tree, tree->root, true);
    const bool leads = choice != NULL;
    if (!leads)
        choice = required_choice(tree, tree->root, false);
    if (!choice)
        return NULL;
    struct word_list *list = pool_alloc(pool, sizeof *list);
    struct word around = {0};
    list->facts.choice = choice;
    list->facts.words_lead = leads;
    list->facts.is_whole_pattern = stands_alone(tree->root, choice, &around);
    list->is_perl = tree->spec->dialect == DIALECT_PERL;
    list->ignore_case = tree->spec->ignore_case;
    list->decodes = list->ignore_case && locale.encoding == ENCODING_UTF8;
    if (tree->has_word_anchors)
        list->word_characters = charset_of_words(analysis.sets, tree->spec->dialect);
    fill_codes(list);
    make_tables(list, measure(tree, choice, leads), pool);
    uint32_t count = 0;
    for (const struct node *alternative = choice->child; alternative;
         alternative = alternative->next)
        insert(list, tree, alternative, around, count++);
    return list;
}
