// Each predicate below is one argument. testsuite/engines.c tries them all against gnulib regex.
#include <config.h>

#include "match/syntax/proof.h"

#include "chars.h"
#include "match/syntax/charset.h"
#include "minmax.h"

// Past these sizes a proof is not attempted, which keeps it quick.
enum { DEEPEST_PROOF = 100, MOST_ALTERNATIVES = 500 };

struct prover {
    const struct tree *tree;
    bool wide;
};

static bool overlap(const struct prover *prover, struct char_mask a, struct char_mask b) {
    size_t words = prover->wide || locale.encoding == ENCODING_BYTES ? 4 : 2;
    for (size_t i = 0; i < words; i++)
        if (a.words[i] & b.words[i])
            return true;
    return false;
}

static struct char_mask first_of(const struct prover *prover, const struct node *node);

// The characters that can begin the pieces from `piece` on, and then whatever has `follow`.
static struct char_mask first_of_rest(const struct prover *prover, const struct node *piece,
                                      struct char_mask follow) {
    struct char_mask first = {0};
    for (; piece; piece = piece->next) {
        first = mask_union(first, first_of(prover, piece));
        if (!piece->nullable)
            return first;
    }
    return mask_union(first, follow);
}

static struct char_mask first_of(const struct prover *prover, const struct node *node) {
    struct char_mask first = {0};
    if (node_is_atom(node))
        return mask_of_atom(prover->tree->spec, node);
    if (node->kind == NODE_SEQUENCE)
        return first_of_rest(prover, node->child, first);
    for (const struct node *child = node->child; child; child = child->next)
        first = mask_union(first, first_of(prover, child));
    return first;
}

static bool consumes(const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (consumes(child))
            return true;
    return node_is_atom(node) || node->kind == NODE_BACKREF;
}

struct place {
    bool text_before;
    bool text_after;
    bool repeated;
};

// gnulib loses track of anchors in repeats and of ^ and \B after one, and lets ^ and $ match
// beside a newline that the pattern itself takes. Elsewhere they mean the same to both engines.
static bool anchor_is_plain(enum anchor anchor, struct place place) {
    const bool must_lead = anchor == ANCHOR_TEXT_START || anchor == ANCHOR_LINE_START ||
                           anchor == ANCHOR_NOT_WORD_EDGE;
    return !place.repeated && !(must_lead && place.text_before) &&
           !(anchor == ANCHOR_TEXT_END && place.text_after);
}

static bool anchors_are_plain(const struct node *node, struct place place) {
    if (node->kind == NODE_ANCHOR)
        return anchor_is_plain(node->anchor, place);
    place.repeated |= node->kind == NODE_REPEAT;

    const struct node *last_consumer = NULL;
    for (const struct node *child = node->child; child; child = child->next)
        if (node->kind == NODE_SEQUENCE && consumes(child))
            last_consumer = child;
    for (const struct node *child = node->child; child; child = child->next) {
        if (child == last_consumer)
            last_consumer = NULL;
        struct place inner = place;
        inner.text_after |= last_consumer != NULL;
        if (!anchors_are_plain(child, inner))
            return false;
        place.text_before |= node->kind == NODE_SEQUENCE && consumes(child);
    }
    return true;
}

static bool atoms_overlap(const struct prover *prover, const struct node *a, const struct node *b) {
    const struct regex_spec *spec = prover->tree->spec;
    if (atom_is_literal(spec, a) && atom_is_literal(spec, b))
        return slice_equal(a->text, b->text);
    return overlap(prover, first_of(prover, a), first_of(prover, b));
}

// Whether the atoms from `inner` on can match within those from `outer` on, and end earlier.
static bool can_end_inside(const struct prover *prover, const struct node *inner,
                           const struct node *outer) {
    for (; outer; outer = outer->next) {
        const struct node *a = inner;
        const struct node *b = outer;
        for (; a && b && atoms_overlap(prover, a, b); b = b->next)
            a = a->next;
        if (!a && b)
            return true;
    }
    return false;
}

static bool has_few_alternatives(const struct node *choice) {
    size_t count = 0;
    for (const struct node *alternative = choice->child; alternative;
         alternative = alternative->next)
        count++;
    return count <= MOST_ALTERNATIVES;
}

// Words such as GET|POST, of which one that starts later never ends earlier.
static bool is_choice_of_words(const struct prover *prover, const struct node *choice) {
    for (const struct node *word = choice->child; word; word = word->next)
        for (const struct node *piece = word->child; piece; piece = piece->next)
            if (!node_is_atom(piece))
                return false;
    for (const struct node *a = choice->child; a; a = a->next)
        for (const struct node *b = choice->child; b; b = b->next)
            if (a != b && can_end_inside(prover, a->child, b->child))
                return false;
    return true;
}

// A chain repeats only single characters, and chooses only between such words. Given two ways to
// match it, taking the later cut at every step is a way too, so the greedy way is the longest.
static bool is_chain(const struct prover *prover, const struct node *node) {
    if (node->kind == NODE_REPEAT)
        return node_is_atom(node->child);
    if (node->kind == NODE_CHOICE)
        return has_few_alternatives(node) && is_choice_of_words(prover, node);
    for (const struct node *child = node->child; child; child = child->next)
        if (!is_chain(prover, child))
            return false;
    return true;
}

static bool rest_is_nullable(const struct node *piece) {
    while (piece && piece->nullable)
        piece = piece->next;
    return !piece;
}

// Whether no text can start with both sequences, of which these are the first pieces.
static bool exclude_each_other(const struct prover *prover, const struct node *a,
                               const struct node *b) {
    for (; a && b && node_is_atom(a) && node_is_atom(b); a = a->next, b = b->next)
        if (!atoms_overlap(prover, a, b))
            return true;
    if (node_is_anchor(a, ANCHOR_TEXT_END) || node_is_anchor(b, ANCHOR_TEXT_END))
        return !rest_is_nullable(a) || !rest_is_nullable(b);
    const struct char_mask nothing = {0};
    return !rest_is_nullable(a) && !rest_is_nullable(b) &&
           !overlap(prover, first_of_rest(prover, a, nothing), first_of_rest(prover, b, nothing));
}

static bool text_decides_choice(const struct prover *prover, const struct node *choice) {
    if (!has_few_alternatives(choice))
        return false;
    for (const struct node *a = choice->child; a; a = a->next)
        for (const struct node *b = a->next; b; b = b->next)
            if (!exclude_each_other(prover, a->child, b->child))
                return false;
    return true;
}

// If the text decides every choice, all ways to match are beginnings of one path, and greedy
// repeats go down it as far as they can. `follow` has the characters that may come next.
static bool is_deterministic(const struct prover *prover, const struct node *node,
                             struct char_mask follow) {
    if (node->kind == NODE_BACKREF ||
        (node->kind == NODE_CHOICE && !text_decides_choice(prover, node)))
        return false;
    if (node->kind == NODE_REPEAT) {
        struct char_mask first = first_of(prover, node->child);
        if (node->child->nullable || (node->min < node->max && overlap(prover, first, follow)))
            return false;
        if (node->max > 1)
            follow = mask_union(follow, first);
    }
    for (const struct node *child = node->child; child; child = child->next) {
        if (node_is_atom(child))
            continue;
        const struct node *rest = node->kind == NODE_SEQUENCE ? child->next : NULL;
        if (!is_deterministic(prover, child, first_of_rest(prover, rest, follow)))
            return false;
    }
    return true;
}

// Pieces that can match in only one way may come before a chain.
static bool leads_to_chain(const struct prover *prover, const struct node *root) {
    if (root->kind != NODE_SEQUENCE)
        return is_chain(prover, root);
    const struct node *last_odd = NULL;
    for (const struct node *piece = root->child; piece; piece = piece->next)
        if (!is_chain(prover, piece))
            last_odd = piece;
    if (!last_odd)
        return true;
    for (const struct node *piece = root->child; piece != last_odd->next; piece = piece->next)
        if (!is_deterministic(prover, piece,
                              first_of_rest(prover, piece->next, (struct char_mask){0})))
            return false;
    return !rest_is_nullable(last_odd->next);
}

// Of the longest ways to match, gnulib takes the one that backtracking comes to first, except
// that it tries an empty alternative last, and has its own order for repeats of what may be
// empty and for groups with an upper bound.
static bool keeps_order(const struct node *node) {
    if (node->kind == NODE_REPEAT && !node_is_atom(node->child) &&
        node->child->kind != NODE_BACKREF) {
        bool bounded = node->max != UNBOUNDED && node->max > MAX(node->min, 1);
        if (node->child->nullable || bounded)
            return false;
    }
    for (const struct node *child = node->child; child; child = child->next)
        if (!keeps_order(child) || (node->kind == NODE_CHOICE && !child->child && child->next))
            return false;
    return true;
}

// Then every way to match is equally long.
static bool ends_at_text_end(const struct node *node) {
    if (!node->child || node->kind == NODE_REPEAT)
        return node_is_anchor(node, ANCHOR_TEXT_END);
    for (const struct node *child = node->child; child; child = child->next)
        if ((node->kind == NODE_CHOICE || !child->next) && !ends_at_text_end(child))
            return false;
    return true;
}

// An anchor changes the order in which gnulib tries the ways around it. That does not show if it
// stands at either end of the whole pattern, where every way passes it.
static bool has_inner_anchor(const struct node *node, bool is_root) {
    for (const struct node *child = node->child; child; child = child->next) {
        bool at_edge = is_root && (child == node->child || !child->next);
        if (child->kind == NODE_ANCHOR ? !at_edge : has_inner_anchor(child, false))
            return true;
    }
    return false;
}

// After a back-reference that ends in a newline, gnulib sees word edges where there are none.
static bool suits_backref(const struct tree *tree, const struct node *node) {
    return node_is_atom(node) &&
           !(tree->has_word_anchors && mask_has(mask_of_atom(tree->spec, node), '\n'));
}

// gnulib misses matches of many patterns with back-references. It is dependable on a flat chain
// with one of them, which may be repeated if its group is never empty.
static bool backref_is_plain(const struct tree *tree) {
    if (tree->backref_count > 1 || tree->root->kind != NODE_SEQUENCE ||
        has_inner_anchor(tree->root, true))
        return false;
    unsigned never_empty = 0;
    for (const struct node *piece = tree->root->child; piece; piece = piece->next) {
        if (piece->kind == NODE_REPEAT && piece->child->kind == NODE_BACKREF) {
            if (!(never_empty >> piece->child->number & 1) || piece->min > 1 ||
                piece->max != UNBOUNDED)
                return false;
        } else if (piece->kind == NODE_REPEAT && !node_is_atom(piece->child)) {
            return false;
        }
        if (piece->kind != NODE_GROUP)
            continue;
        for (const struct node *inner = piece->child->child; inner; inner = inner->next)
            if (!suits_backref(tree, inner->kind == NODE_REPEAT ? inner->child : inner))
                return false;
        if (!piece->nullable && piece->number < 10)
            never_empty |= 1U << piece->number;
    }
    return true;
}

static enum fidelity fidelity_of(const struct prover *prover, bool deterministic) {
    const struct tree *tree = prover->tree;
    if (!anchors_are_plain(tree->root, (struct place){0}) ||
        (tree->backref_count > 0 && !backref_is_plain(tree)))
        return FIDELITY_NONE;
    if (deterministic || (tree->backref_count == 0 && leads_to_chain(prover, tree->root)))
        return FIDELITY_FIRST;
    if (!keeps_order(tree->root))
        return FIDELITY_START;
    return ends_at_text_end(tree->root) ? FIDELITY_FIRST : FIDELITY_EXHAUSTIVE;
}

// What a walk from left to right knows on reaching a piece.
struct approach {
    bool deterministic;
    bool reached_once; // in a whole search, or so the engine arranges
    bool at_start;
    bool fenced; // the character before is certain to be in `fence`
    struct char_mask fence;
};

// A long repeat is harmless unless one stretch of text can be walked many times. It cannot if
// the repeat is reached once, if it always starts just after a character that it does not take,
// or if nothing after it can fail.
static enum risk risk_of_repeat(const struct prover *prover, const struct node *repeat,
                                struct approach *approach, bool may_fail_later) {
    enum { LONG_REPEAT = 64 };
    const struct approach before = *approach;
    *approach = (struct approach){.deterministic = before.deterministic};
    if (!node_is_atom(repeat->child)) {
        bool harmless = before.deterministic || repeat->max == 1;
        return harmless ? RISK_POLYNOMIAL : RISK_EXPONENTIAL;
    }
    approach->fence = first_of(prover, repeat->child);
    approach->fenced = repeat->min > 0;
    bool leads = before.at_start && repeat->min <= 1 && repeat->max == UNBOUNDED;
    if (repeat->max < LONG_REPEAT || !may_fail_later || before.reached_once || leads ||
        (before.fenced && !overlap(prover, before.fence, approach->fence)))
        return RISK_NONE;
    return RISK_POLYNOMIAL;
}

static bool rest_may_fail(const struct node *piece) {
    for (; piece; piece = piece->next) {
        bool wraps = piece->kind == NODE_GROUP || piece->kind == NODE_SEQUENCE;
        if (wraps ? rest_may_fail(piece->child) : piece->kind != NODE_REPEAT || piece->min > 0)
            return true;
    }
    return false;
}

static enum risk risk_of(const struct prover *prover, const struct node *node,
                         struct approach *approach, bool may_fail_later) {
    if (node->kind == NODE_REPEAT)
        return risk_of_repeat(prover, node, approach, may_fail_later);
    if (node_is_atom(node)) {
        approach->at_start = false;
        approach->fenced = true;
        approach->fence = first_of(prover, node);
    }
    approach->reached_once |= node_is_anchor(node, ANCHOR_TEXT_START);

    enum risk risk = node->kind == NODE_BACKREF ? RISK_POLYNOMIAL : RISK_NONE;
    const struct approach before = *approach;
    for (const struct node *child = node->child; child; child = child->next) {
        if (node->kind == NODE_CHOICE)
            *approach = before;
        bool may_fail =
            may_fail_later || (node->kind == NODE_SEQUENCE && rest_may_fail(child->next));
        enum risk here = risk_of(prover, child, approach, may_fail);
        risk = MAX(risk, here);
    }
    if (node->kind == NODE_CHOICE)
        *approach = (struct approach){.deterministic = before.deterministic};
    return risk;
}

struct proof prove(const struct tree *tree, bool wide) {
    if (tree->quirky || tree->depth > DEEPEST_PROOF)
        return (struct proof){FIDELITY_NONE, false, RISK_EXPONENTIAL};
    const struct prover prover = {tree, wide};
    bool deterministic = is_deterministic(&prover, tree->root, (struct char_mask){0});
    struct approach approach = {.deterministic = deterministic, .at_start = true};
    return (struct proof){fidelity_of(&prover, deterministic),
                          deterministic || !has_inner_anchor(tree->root, true),
                          risk_of(&prover, tree->root, &approach, false)};
}
