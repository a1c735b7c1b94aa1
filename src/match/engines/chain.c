#include <config.h>

#include "match/engines/chain.h"

#include "match/syntax/proof.h"
#include "minmax.h"

enum { MOST_LINKS = 32, SHORT_RUN = 16 };

// What a byte is to a class.
enum { OUTSIDE, INSIDE, UNKNOWN };

// A class with its bounds, or a word edge.
struct link {
    uint8_t kinds[UCHAR_MAX + 1]; // for an edge: whether the byte is part of a word
    struct byte_set stops;        // all that is not inside
    size_t min;
    size_t max;
    uint8_t edges; // 0 for a class; else a bit for each allowed 2 * (word before) + (word after)
};

struct chain {
    struct byte_set starts;
    size_t count;
    struct link links[];
};

struct builder {
    struct analysis analysis;
    char delimiter;
    const struct node *nodes[MOST_LINKS];
    size_t count;
};

static bool flatten(struct builder *builder, const struct node *node) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    const struct node *leaf = is_repeat ? node->child : node;
    if (node_is_atom(leaf) || node->kind == NODE_ANCHOR) {
        if (builder->count == MOST_LINKS ||
            (node->kind == NODE_ANCHOR && node->anchor < ANCHOR_WORD_START))
            return false;
        builder->nodes[builder->count++] = node;
        return leaf->kind != NODE_CHAR || slice_at(leaf->text, 0) < 0x80 ||
               locale.encoding == ENCODING_BYTES;
    }
    if (node->kind == NODE_CHOICE || node->kind == NODE_BACKREF ||
        (is_repeat && node->min < node->max))
        return false;
    for (int copies = is_repeat ? node->min : 1; copies > 0; copies--)
        for (const struct node *child = node->child; child; child = child->next)
            if (!flatten(builder, child))
                return false;
    return true;
}

static void fill_kinds(const struct builder *builder, struct link *link, struct char_mask members) {
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        const bool is_member =
            mask_has(members, (unsigned char)byte) && (char)byte != builder->delimiter;
        link->kinds[byte] = !is_member                                          ? OUTSIDE
                            : byte >= 0x80 && locale.encoding != ENCODING_BYTES ? UNKNOWN
                                                                                : INSIDE;
        if (link->kinds[byte] != INSIDE)
            byte_set_add(&link->stops, (unsigned char)byte);
    }
}

static void make_link(const struct builder *builder, const struct node *node, struct link *link) {
    static const uint8_t edges[ANCHOR_COUNT] = {[ANCHOR_WORD_START] = 2,
                                                [ANCHOR_WORD_END] = 4,
                                                [ANCHOR_WORD_EDGE] = 6,
                                                [ANCHOR_NOT_WORD_EDGE] = 9};
    struct char_mask members = first_of(builder->analysis, node);
    if (node->kind == NODE_ANCHOR) {
        link->edges = edges[node->anchor];
        memcpy(members.words, charset_of_words(builder->analysis.sets)->narrow_bits,
               sizeof members.words);
        if (locale.encoding != ENCODING_BYTES)
            members.words[2] = members.words[3] = UINT64_MAX;
    }
    link->min = node->kind == NODE_REPEAT ? (size_t)node->min : 1;
    link->max = node->kind != NODE_REPEAT ? 1
                : node->max == UNBOUNDED  ? SIZE_MAX
                                          : (size_t)node->max;
    fill_kinds(builder, link, members);
}

// A run might have to give something back for an edge after it; but a run of letters has none
// inside.
static bool needs_no_backtracking(const struct chain *chain) {
    const struct link *run = NULL;
    for (const struct link *link = chain->links; link < chain->links + chain->count; link++) {
        if (!link->edges) {
            run = link->min < link->max ? link : link->min > 0 ? NULL : run;
        } else if (run) {
            for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
                if (run->min == 0 || (link->edges & 8) ||
                    (run->kinds[byte] == INSIDE && link->kinds[byte] != INSIDE))
                    return false;
        }
    }
    return true;
}

struct chain *chain_new(struct analysis analysis, char delimiter, struct pool *pool) {
    const struct tree *tree = analysis.tree;
    struct builder builder = {analysis, delimiter, .count = 0};
    if (!can_analyse(tree) || tree->root->nullable || locale.encoding == ENCODING_OTHER ||

        !flatten(&builder, tree->root) || !prove(analysis, false).deterministic)
        return NULL;
    struct chain *chain = pool_alloc(pool, sizeof *chain + builder.count * sizeof *chain->links);
    for (; chain->count < builder.count; chain->count++)
        make_link(&builder, builder.nodes[chain->count], &chain->links[chain->count]);
    const struct char_mask first = first_of(analysis, tree->root);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (mask_has(first, (unsigned char)byte) && (char)byte != delimiter)
            byte_set_add(&chain->starts, (unsigned char)byte);
    return needs_no_backtracking(chain) ? chain : NULL;
}

// The lines end in a delimiter, which no class takes, so no bounds have to be checked.
static inline enum verdict attempt(const struct chain *chain, struct slice lines, size_t *at) {
    const unsigned char *text = (const unsigned char *)lines.data;
    for (const struct link *link = chain->links; link < chain->links + chain->count; link++) {
        const size_t start = *at;
        if (link->edges) {
            const unsigned before = start > 0 ? link->kinds[text[start - 1]] : OUTSIDE;
            const unsigned after = link->kinds[text[start]];
            if ((before | after) & UNKNOWN)
                return VERDICT_UNSURE;
            if (!(link->edges >> (2 * before + after) & 1))
                return VERDICT_NONE;
            continue;
        }
        size_t end = start;
        while (end - start < link->max && link->kinds[text[end]] == INSIDE)
            if (++end - start == SHORT_RUN)
                end += scan_set(
                    slice_range(lines, end, end + MIN(lines.len - end, link->max - SHORT_RUN)),
                    &link->stops);
        *at = end;
        if (end - start < link->max && link->kinds[text[end]] == UNKNOWN)
            return VERDICT_UNSURE;
        if (end - start < link->min)
            return VERDICT_NONE;
    }
    return VERDICT_FOUND;
}

bool chain_search_all(const struct chain *chain, struct slice lines, struct batch *batch) {
    // Failed attempts may cost about what the JIT would take for the text and the matches.
    enum { CREDIT = 256, PER_MATCH = 24, COST_OF_FAILURE = 3 };
    ptrdiff_t credit = CREDIT;
    batch->count = 0;
    for (size_t start = batch->from; batch->count < BATCH_ROOM;) {
        const size_t skipped = scan_set_nearby(slice_from(lines, start), &chain->starts);
        if ((start += skipped) == lines.len) {
            batch->from = start;
            break;
        }
        size_t end = start;
        const enum verdict verdict = attempt(chain, lines, &end);
        credit +=
            (ptrdiff_t)skipped / 2 +
            (verdict == VERDICT_FOUND ? PER_MATCH : -(ptrdiff_t)(end - start) - COST_OF_FAILURE);
        if (verdict == VERDICT_UNSURE || credit < 0) {
            batch->from = start;
            return false;
        }
        if (verdict == VERDICT_FOUND)
            batch->matches[batch->count++] = (struct span){start, batch->from = end};
        start = verdict == VERDICT_FOUND ? end : start + 1;
    }
    return true;
}
