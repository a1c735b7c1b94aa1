// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/word-list.h"

#include <ctype.h>

#include "minmax.h"
#include "tuning.h"
#include "word-set.h"

// Sets, with a bit for each `enum anchor`.
struct anchors {
    unsigned before;
    unsigned after;
};

struct word_list {
    struct word_list_facts facts;
    bool first_wins; // of the alternatives, as in Perl; otherwise the longest
    struct charset *word_characters;
    const struct word_set *set; // with a word for each alternative, which may be empty
    struct anchors *anchors;    // of each; null for a table
    struct anchors around;      // all of them
};

size_t word_list_find(const struct word_list *list, struct slice text) {
    size_t at = 0;
    count_use(PATH_WORD_LIST);
    while ((at = word_set_candidate(list->set, text, at, text.len)) < text.len &&
           !word_set_next(list->set, slice_from(text, at), &(struct word_match){0}))
        at++;
    return at;
}

size_t word_list_next(const struct word_list *list, struct slice text, size_t least) {
    size_t first = UNSET;
    for (struct word_match word = word_set_before_empty(list->set);
         word_set_next(list->set, text, &word);)
        if (word.index >= least)
            first = MIN(first, word.index);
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
    size_t best = UNSET;
    if (test_anchors(list, list->around.before, text, start) == VERDICT_NONE)
        return VERDICT_NONE;
    for (struct word_match word = {0}; word_set_next(list->set, slice_from(text, start), &word);) {
        const struct anchors anchors = list->anchors ? list->anchors[word.index] : list->around;
        enum verdict verdict = test_anchors(list, anchors.before, text, start);
        if (verdict == VERDICT_FOUND)
            verdict = test_anchors(list, anchors.after, text, start + word.len);
        if (verdict == VERDICT_UNSURE)
            return verdict;
        if (verdict == VERDICT_FOUND && (word.index < best || !list->first_wins)) {
            best = word.index;
            *match = (struct span){start, start + word.len};
        }
    }
    return best == UNSET ? VERDICT_NONE : VERDICT_FOUND;
}

enum verdict word_list_search(const struct word_list *list, struct slice text, size_t from,
                              size_t last, struct span *match) {
    const size_t end = MIN(text.len, last + 1);
    enum verdict verdict = VERDICT_NONE;
    count_use(PATH_WORD_LIST);
    while (verdict == VERDICT_NONE && (from = word_set_candidate(list->set, text, from, end)) < end)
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

// An alternative without a word is tried at every place, so there may be only a few. And an empty
// one may have to change places; see compile_choice in instructions.c.
static const struct node *required_choice(const struct tree *tree, const struct node *node,
                                          bool leads) {
    enum { MOST_OTHERS = 16 };
    if (node->kind == NODE_TABLE)
        return node;
    if (node->kind == NODE_CHOICE && !node->nullable) {
        size_t others = 0;
        for (const struct node *child = node->child; child; child = child->next)
            others += !word_in(tree, child, leads);
        return node_child_count(node) - others > FINDER_MOST_NEEDLES &&
                       others <= (leads ? MOST_OTHERS : 0)
                   ? node
                   : NULL;
    }
    const struct node *choice = NULL;
    for (const struct node *child = node->child; child && !choice && !node->nullable;
         child = child->next)
        choice = required_choice(tree, child, leads);
    return choice;
}

// Whether there are only anchors and groups around `choice`. Those anchors are added to `around`.
static bool stands_alone(const struct node *node, const struct node *choice,
                         struct anchors *around) {
    if (node == choice || node->kind == NODE_GROUP)
        return node == choice || stands_alone(node->child, choice, around);
    const struct node *piece =
        node->kind == NODE_SEQUENCE ? skip_anchors(node->child, &around->before) : NULL;
    return piece && !skip_anchors(piece->next, &around->after) &&
           stands_alone(piece, choice, around);
}

// Returns the alternative's word. `anchors` has those that stand around all the alternatives.
static struct slice take_word(struct word_list_facts *facts, const struct tree *tree,
                              const struct node *alternative, struct anchors *anchors,
                              struct pool *pool) {
    const struct node *piece = word_in(tree, alternative, facts->words_lead);
    struct buffer text = {0};
    size_t frequency = FREQUENCY_OF_ANY;
    facts->is_whole_pattern &= piece && piece == skip_anchors(alternative->child, &anchors->before);
    facts->has_others |= !piece;
    for (; piece && is_letter_of_word(tree, piece); piece = piece->next) {
        const unsigned char byte = (unsigned char)piece->text.data[0];
        buffer_append(&text, piece->text);
        facts->sees_line_ends |= byte == '\n' || byte == '\0';
        frequency = frequency * frequency_of_byte(byte) / FREQUENCY_OF_ANY;
    }
    facts->is_whole_pattern &= !skip_anchors(piece, &anchors->after);
    facts->frequency += frequency;
    return pool_take(pool, &text);
}

static void note_anchors(struct word_list_facts *facts, struct anchors anchors) {
    const unsigned all = anchors.before | anchors.after;
    facts->is_whole_pattern &= !(all & (1U << ANCHOR_LINE_START | 1U << ANCHOR_LINE_END));
    facts->sees_line_ends |= all != 0;
}

static const struct word_set *take_choice(struct word_list *list, const struct tree *tree,
                                          struct pool *pool) {
    const size_t count = node_child_count(list->facts.choice);
    struct slice *words = pool_alloc(pool, count * sizeof *words);
    list->anchors = pool_alloc(pool, count * sizeof *list->anchors);
    list->first_wins = tree->spec->dialect == DIALECT_PERL;
    size_t i = 0;
    for (const struct node *child = list->facts.choice->child; child; child = child->next, i++) {
        list->anchors[i] = list->around;
        words[i] = take_word(&list->facts, tree, child, &list->anchors[i], pool);
        note_anchors(&list->facts, list->anchors[i]);
    }
    const enum case_folding folding = list->first_wins ? FOLD_AS_PCRE2 : FOLD_BY_CAPITAL;
    return word_set_new(words, count, tree->spec->ignore_case ? folding : FOLD_NONE, false, pool);
}

struct word_list *word_list_new(struct analysis analysis, struct pool *pool) {
    const struct tree *tree = analysis.tree;
    if (locale.encoding == ENCODING_OTHER)
        return NULL;
    const struct node *choice = required_choice(tree, tree->root, true);
    const bool leads = choice != NULL;
    if (!leads)
        choice = required_choice(tree, tree->root, false);
    if (!choice)
        return NULL;
    struct word_list *list = pool_alloc(pool, sizeof *list);
    list->facts.choice = choice;
    list->facts.words_lead = leads;
    list->facts.is_whole_pattern = stands_alone(tree->root, choice, &list->around);
    if (tree->has_word_anchors)
        list->word_characters = charset_of_words(analysis.sets, tree->spec->dialect);
    note_anchors(&list->facts, list->around);
    list->set = choice->kind == NODE_TABLE ? choice->keys : take_choice(list, tree, pool);
    if (choice->kind == NODE_TABLE) // a guess, so high that a literal beside it is preferred
        list->facts.frequency = FREQUENCY_OF_ANY / 100;
    return list;
}
