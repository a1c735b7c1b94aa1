#include <config.h>

#include "match/engines/prefilter.h"

#include "chars.h"
#include "match/syntax/charset.h"
#include "minmax.h"

enum { LONGEST_NEEDLE = 32, DEEPEST_SEARCH = 100 };

struct extractor {
    const struct regex_spec *spec;
    struct pool *pool;
};

struct candidate {
    struct slice needles[FINDER_MOST_NEEDLES];
    size_t count;
    bool leading;
};

static struct candidate best_in(const struct extractor *extractor, const struct node *node);

// Whether the character can be searched for, with ASCII case folded if case is ignored.
static bool is_searchable(const struct regex_spec *spec, const struct node *node) {
    if (node->kind != NODE_CHAR || atom_is_literal(spec, node))
        return node->kind == NODE_CHAR;
    return node->text.len == 1 && ascii_is_letter(node->text.data[0]);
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
    char bytes[LONGEST_NEEDLE];
    size_t len = 0;
    bool full = false;
    for (const struct node *node = *piece; node && is_searchable(extractor->spec, node);
         node = node->next) {
        full |= len + node->text.len > sizeof bytes;
        if (!full) {
            memcpy(bytes + len, node->text.data, node->text.len);
            len += node->text.len;
        }
        *piece = node;
    }
    struct slice needle = pool_copy(extractor->pool, (struct slice){bytes, len});
    return (struct candidate){.needles = {needle}, .count = 1, .leading = true};
}

static struct candidate best_in_sequence(const struct extractor *extractor,
                                         const struct node *piece) {
    struct candidate best = {0};
    for (bool leading = true; piece; piece = piece->next) {
        struct candidate here = is_searchable(extractor->spec, piece)
                                    ? take_string(extractor, &piece)
                                    : best_in(extractor, piece);
        here.leading &= leading;
        if (merit(&here) > merit(&best))
            best = here;
        leading &= piece->kind == NODE_ANCHOR;
    }
    return best;
}

static struct candidate best_in_choice(const struct extractor *extractor,
                                       const struct node *alternative) {
    struct candidate all = {.leading = true};
    for (; alternative; alternative = alternative->next) {
        struct candidate here = best_in(extractor, alternative);
        if (here.count == 0 || all.count + here.count > FINDER_MOST_NEEDLES)
            return (struct candidate){0};
        memcpy(all.needles + all.count, here.needles, here.count * sizeof *here.needles);
        all.count += here.count;
        all.leading &= here.leading;
    }
    return all;
}

static struct candidate best_in(const struct extractor *extractor, const struct node *node) {
    if (node->nullable)
        return (struct candidate){0};
    if (node->kind == NODE_CHOICE)
        return best_in_choice(extractor, node->child);
    return best_in_sequence(extractor, node->child);
}

static struct byte_set *exotic_bytes(const struct finder *finder, struct pool *pool) {
    bool needed = false;
    for (size_t i = 0; finder->fold_case && i < finder->count; i++)
        needed |= strpbrk(finder->needles[i].data, "isIS") || slice_has(finder->needles[i], '\0');
    if (!needed)
        return NULL;
    struct byte_set *set = pool_alloc(pool, sizeof *set);
    for (unsigned byte = 0x80; byte <= UCHAR_MAX; byte++)
        if (locale.encoding != ENCODING_UTF8 || byte == 0xc4 || byte == 0xc5)
            byte_set_add(set, (unsigned char)byte);
    return set;
}

struct required *required_new(const struct tree *tree, struct pool *pool) {
    if (tree->quirky || tree->depth > DEEPEST_SEARCH)
        return NULL;
    struct candidate best = best_in(&(struct extractor){tree->spec, pool}, tree->root);
    if (best.count == 0)
        return NULL;
    struct required *required = pool_alloc(pool, sizeof *required);
    memcpy(required->finder.needles, best.needles, sizeof best.needles);
    required->finder.count = best.count;
    required->finder.fold_case = tree->spec->ignore_case;
    finder_prepare(&required->finder);
    required->exotic = exotic_bytes(&required->finder, pool);
    // In other encodings what was found may be the tail of a character.
    required->leading = best.leading && locale.encoding != ENCODING_OTHER;
    return required;
}
