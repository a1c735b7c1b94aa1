// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/required.h"

#include <wctype.h>

#include "match/syntax/analysis.h"
#include "minmax.h"

enum { LONGEST_NEEDLE = REQUIRED_SLACK };

struct extractor {
    const struct tree *tree;
    struct pool *pool;
    size_t most_needles;
};

struct candidate {
    struct slice needles[FINDER_MOST_NEEDLES];
    const struct node *starts[FINDER_MOST_NEEDLES];
    size_t count;
    size_t longest; // while they are being made
    bool leading;   // every match starts with one of them
};

static struct candidate best_in(const struct extractor *extractor, const struct node *node);

// The ways in which the text may have the character, apart from the case of an ASCII letter, which
// the finder folds. Returns how many there are, or 0 if it cannot be searched for.
static size_t spell(const struct extractor *extractor, const struct node *node, uint32_t *codes) {
    if (node->kind != NODE_CHAR)
        return 0;
    if (node_is_literal(extractor->tree, node) || slice_at(node->text, 0) < 0x80)
        return 1;
    if (locale.encoding != ENCODING_UTF8 || extractor->tree->spec->dialect == DIALECT_PERL)
        return 0;
    const size_t count = charset_all_cases(char_code(node->text), codes);
    // Without room for the cases of a second letter, the needles would be found at every turn.
    return count == 1 || 2 * count <= extractor->most_needles ? count : 0;
}

static bool is_searchable(const struct extractor *extractor, const struct node *node) {
    return spell(extractor, node, (uint32_t[MOST_CASES]){0}) > 0;
}

// Each needle goes on in each of the ways to spell the character. False if there is no room.
static bool extend(const struct extractor *extractor, struct candidate *string,
                   const struct node *node) {
    uint32_t codes[MOST_CASES];
    const size_t ways = spell(extractor, node, codes);
    if (string->count * ways > extractor->most_needles ||
        string->longest + UTF8_LONGEST > LONGEST_NEEDLE)
        return false;
    for (size_t i = string->count * ways; i-- > 0;) {
        const struct slice old = string->needles[i % string->count];
        char *bytes = i < string->count
                          ? (char *)old.data
                          : memcpy(pool_alloc(extractor->pool, LONGEST_NEEDLE), old.data, old.len);
        memcpy(bytes + old.len, node->text.data, node->text.len);
        const size_t len =
            ways > 1 ? utf8_encode(codes[i / string->count], bytes + old.len) : node->text.len;
        string->needles[i] = (struct slice){bytes, old.len + len};
        string->starts[i] = string->starts[0];
        string->longest = MAX(string->longest, old.len + len);
    }
    string->count *= ways;
    return true;
}

// Longer needles give fewer false alarms, up to a point; fewer needles scan faster.
static size_t merit(const struct candidate *candidate) {
    size_t shortest = candidate->count > 0 ? 4 : 0;
    for (size_t i = 0; i < candidate->count; i++)
        shortest = MIN(shortest, candidate->needles[i].len);
    if (shortest == 0)
        return 0;
    return 4 * shortest + 2 * (size_t)candidate->leading + (candidate->count == 1);
}

// Takes the characters from `*piece` on, and leaves `*piece` at the last of them.
static struct candidate take_string(const struct extractor *extractor, const struct node **piece) {
    struct candidate string = {.needles = {{pool_alloc(extractor->pool, LONGEST_NEEDLE), 0}},
                               .starts = {*piece},
                               .count = 1,
                               .leading = true};
    bool has_room = true;
    for (const struct node *node = *piece; node && is_searchable(extractor, node);
         node = node->next) {
        has_room = has_room && extend(extractor, &string, node);
        *piece = node;
    }
    return string;
}

static struct candidate best_in_sequence(const struct extractor *extractor,
                                         const struct node *piece) {
    struct candidate best = {0};
    for (bool leading = true; piece; piece = piece->next) {
        struct candidate here = is_searchable(extractor, piece) ? take_string(extractor, &piece)
                                                                : best_in(extractor, piece);
        here.leading &= leading;
        if (merit(&here) > merit(&best))
            best = here;
        leading &= piece->kind == NODE_ANCHOR;
    }
    return best;
}

static struct candidate best_in_choice(const struct extractor *extractor,
                                       const struct node *choice) {
    struct candidate all = {.leading = true};
    const struct extractor each = {
        extractor->tree, extractor->pool,
        MAX(1, extractor->most_needles / MAX(1, node_child_count(choice)))};
    for (const struct node *alternative = choice->child; alternative;
         alternative = alternative->next) {
        struct candidate here = best_in(&each, alternative);
        if (here.count == 0 || all.count + here.count > FINDER_MOST_NEEDLES)
            return (struct candidate){0};
        for (size_t i = 0; i < here.count; i++) {
            all.needles[all.count] = here.needles[i];
            all.starts[all.count++] = here.starts[i];
        }
        all.leading &= here.leading;
    }
    return all;
}

static struct candidate best_in(const struct extractor *extractor, const struct node *node) {
    if (node->nullable)
        return (struct candidate){0};
    if (node->kind == NODE_CHOICE)
        return best_in_choice(extractor, node);
    return best_in_sequence(extractor, node->child);
}

static bool stands_for_a_letter_of(const struct finder *finder, wint_t code) {
    for (const struct slice *needle = finder->needles; needle < finder->needles + finder->count;
         needle++)
        for (size_t at = 0; at < needle->len; at++)
            if (ascii_is_letter(needle->data[at]) &&
                (code == KELVIN_SIGN ? ascii_lower((unsigned char)needle->data[at]) == 'k'
                                     : towupper((wint_t)needle->data[at]) == towupper(code)))
                return true;
    return false;
}

static struct finder *find_other_cases(const struct tree *tree, const struct finder *finder,
                                       struct pool *pool) {
    static const wchar_t letters[] = {DOTTED_I, DOTLESS_I, LONG_S, KELVIN_SIGN};
    const size_t count = sizeof letters / sizeof *letters - (tree->spec->dialect != DIALECT_PERL);
    struct finder others = {0};
    for (size_t i = 0; finder->fold_case && i < count; i++) {
        char bytes[MB_LEN_MAX];
        const size_t len = wcrtomb(bytes, letters[i], &(mbstate_t){0});
        if (len != (size_t)-1 && stands_for_a_letter_of(finder, (wint_t)letters[i]))
            others.needles[others.count++] = pool_copy(pool, (struct slice){bytes, len});
    }
    // These two bytes start the old forms of some Cyrillic letters, such as U+1C80 for "в". They
    // match, but charset_all_cases does not list them.
    if (finder->fold_case && locale.encoding == ENCODING_UTF8 &&
        scan_non_ascii(tree->spec->pattern) < tree->spec->pattern.len)
        others.needles[others.count++] = pool_copy(pool, slice_of("\xe1\xb2"));
    if (others.count == 0)
        return NULL;
    finder_prepare(&others);
    return memcpy(pool_alloc(pool, sizeof others), &others, sizeof others);
}

struct required *required_new(const struct tree *tree, struct pool *pool) {
    if (!can_analyse(tree))
        return NULL;
    struct candidate best =
        best_in(&(struct extractor){tree, pool, FINDER_MOST_NEEDLES}, tree->root);
    if (best.count == 0)
        return NULL;
    struct required *required = pool_alloc(pool, sizeof *required);
    memcpy(required->finder.needles, best.needles, sizeof best.needles);
    memcpy(required->starts, best.starts, sizeof best.starts);
    required->finder.count = best.count;
    required->finder.fold_case = tree->spec->ignore_case;
    finder_prepare(&required->finder);
    required->other_cases = find_other_cases(tree, &required->finder, pool);
    return required;
}

// The two searches go side by side, over stretches that double, so that the work stays in
// proportion to the distance covered whichever of them hits first.
size_t required_find_in_any_case(const struct required *required, struct slice text) {
    enum { FIRST_STRETCH = 256, OVERLAP = LONGEST_NEEDLE + MB_LEN_MAX };
    for (size_t at = 0, stretch = FIRST_STRETCH; at < text.len; at += stretch, stretch *= 2) {
        struct slice part = slice_range(text, at, MIN(text.len, at + stretch + OVERLAP));
        size_t offset = finder_find(&required->finder, part);
        part.len = MIN(part.len, offset + OVERLAP);
        const size_t ascii = scan_non_ascii(part);
        if (ascii < offset) {
            const size_t other =
                ascii + finder_find(required->other_cases, slice_from(part, ascii));
            offset = MIN(offset, other);
        }
        if (offset < stretch)
            return at + offset;
    }
    return text.len;
}
