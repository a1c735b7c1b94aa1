// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The tree is compiled from right to left. Each function is given the instruction that follows its
// node and returns the one that the node starts with, so what lies ahead is always known.
#include <config.h>

#include "match/engines/instructions.h"

#include "minmax.h"

struct compiler {
    struct analysis analysis;
    const struct word_list *words;
    struct code_options options;
    struct pool *pool;
    struct code *code;
    unsigned loop_slots; // in use around the current node
    unsigned optional;   // how many choices and repeats are around it
};

static struct instruction *compile(struct compiler *compiler, const struct node *node,
                                   struct instruction *next);

// For one that takes no text. The caller corrects `ahead` if it does.
static struct instruction *emit(const struct compiler *compiler, enum operation operation,
                                struct instruction *next) {
    struct instruction *instruction = pool_alloc(compiler->pool, sizeof *instruction);
    *instruction = (struct instruction){
        operation, compiler->loop_slots, next->ahead.live_slots, {NO_SLOT, NO_SLOT},
        next,      .ahead = next->ahead};
    return instruction;
}

// What lies ahead of at least `len` bytes that start with one of `first`, when `after` follows
// them.
static struct lookahead taking(struct char_mask first, size_t len, struct lookahead after) {
    if (len > 0)
        return (struct lookahead){first, .live_slots = after.live_slots, after.shortest + len};
    after.first = mask_union(after.first, first);
    return after;
}

static struct lookahead either(struct lookahead a, struct lookahead b) {
    return (struct lookahead){
        mask_union(a.first, b.first),         a.may_end || b.may_end,
        a.can_always_end || b.can_always_end, a.may_need_start || b.may_need_start,
        a.live_slots | b.live_slots,          MIN(a.shortest, b.shortest)};
}

static struct instruction *emit_split(const struct compiler *compiler, struct instruction *first,
                                      struct instruction *second) {
    struct instruction *split = emit(compiler, OP_SPLIT, first);
    split->other = second;
    split->ahead = either(first->ahead, second->ahead);
    split->live_slots = split->ahead.live_slots;
    compiler->code->is_row = false;
    return split;
}

static struct instruction *emit_save(const struct compiler *compiler, size_t slot,
                                     struct instruction *next) {
    struct instruction *save = emit(compiler, OP_SAVE, next);
    save->slot = slot;
    // `next` is copied, since a loop may lead back to it.
    if (compiler->optional == 0 && next->saves[1] == NO_SLOT) {
        *save = *next;
        save->saves[next->saves[0] != NO_SLOT] = (unsigned)slot;
    }
    if (slot / 2 <= LAST_BACKREF)
        save->ahead.live_slots &= ~(1U << slot);
    return save;
}

static struct instruction *compile_string(const struct compiler *compiler, struct slice text,
                                          struct instruction *next) {
    struct instruction *string = emit(compiler, OP_STRING, next);
    string->string = text;
    string->ahead = taking(mask_of_byte((unsigned char)text.data[0]), text.len, next->ahead);
    return string;
}

static bool takes_irregular(const struct compiler *compiler, const struct node *atom) {
    return compiler->options.is_irregular && !node_is_literal(compiler->analysis.tree, atom) &&
           set_of_atom(compiler->analysis, atom)->collation;
}

// See `backref_slot`. The group must not be set between here and there.
static size_t slot_of_next_backref(const struct compiler *compiler,
                                   const struct instruction *next) {
    const unsigned live_slots = next->ahead.live_slots;
    while (next->operation == OP_SAVE || next->operation == OP_ASSERT)
        next = next->next;
    return next->operation == OP_BACKREF && (live_slots >> next->slot & 3) == 3 &&
                   !compiler->analysis.tree->spec->ignore_case
               ? next->slot
               : 0;
}

// `atom` is a set or a single byte.
static struct instruction *emit_run(const struct compiler *compiler, const struct node *atom,
                                    size_t min, size_t max, struct instruction *next) {
    const struct analysis analysis = compiler->analysis;
    const struct char_mask mask = first_of(analysis, atom);
    const struct lookahead after = next->ahead;
    const bool overlaps = masks_overlap(mask, after.first);
    struct instruction *run = emit(compiler, min == 1 && max == 1 ? OP_CHAR : OP_RUN, next);
    run->run = (struct run){members_of_atom(analysis, atom),
                            wide_members_of_atom(analysis, atom),
                            min,
                            max,
                            mask_only_gap(&mask),
                            mask_only_member(after.first),
                            slot_of_next_backref(compiler, next),
                            overlaps,
                            .gives_back = min < max && (overlaps || after.may_need_start ||
                                                        (after.may_end && !after.can_always_end))};
    run->ahead = taking(mask, min, after);
    return run;
}

static struct instruction *compile_atom(const struct compiler *compiler, const struct node *atom,
                                        struct instruction *next) {
    if (node_is_literal(compiler->analysis.tree, atom))
        return compile_string(compiler, atom->text, next);
    struct instruction *character = emit_run(compiler, atom, 1, 1, next);
    if (!takes_irregular(compiler, atom))
        return character;
    struct instruction *irregular = emit(compiler, OP_IRREGULAR, next);
    irregular->run.wide = set_of_atom(compiler->analysis, atom);
    character->run.wide = NULL;
    irregular->ahead = taking(EVERY_BYTE, 1, next->ahead);
    return emit_split(compiler, irregular, character);
}

static struct instruction *compile_anchor(const struct compiler *compiler, enum anchor anchor,
                                          struct instruction *next) {
    struct instruction *assertion = emit(compiler, OP_ASSERT, next);
    struct lookahead *ahead = &assertion->ahead;
    assertion->anchor = anchor;
    ahead->can_always_end = false;
    ahead->may_need_start |= anchor == ANCHOR_TEXT_START;
    if (anchor == ANCHOR_TEXT_START || anchor == ANCHOR_TEXT_END || anchor == ANCHOR_LINE_END) {
        ahead->first = anchor == ANCHOR_LINE_END ? mask_of_byte('\n') : (struct char_mask){0};
        ahead->may_end = false;
    }
    return assertion;
}

// Those that the back-references in `node` read.
static unsigned slots_read_by(const struct node *node) {
    unsigned slots = node->kind == NODE_BACKREF ? 3U << 2 * node->number : 0;
    for (const struct node *child = node->child; child; child = child->next)
        slots |= slots_read_by(child);
    return slots;
}

static struct instruction *compile_backref(const struct compiler *compiler, const struct node *node,
                                           struct instruction *next) {
    struct instruction *backref = emit(compiler, OP_BACKREF, next);
    backref->slot = 2 * (size_t)node->number;
    backref->ahead.first = EVERY_BYTE;
    backref->ahead.can_always_end = false;
    backref->ahead.live_slots |= slots_read_by(node);
    compiler->code->is_row = false;
    return backref;
}

static struct instruction *compile_table(const struct compiler *compiler, const struct node *node,
                                         struct instruction *next) {
    struct instruction *table = emit(compiler, OP_TABLE, next);
    table->keys = node->keys;
    table->ahead = taking(EVERY_BYTE, 1, next->ahead);
    compiler->code->is_row = false;
    return table;
}

static struct instruction *compile_group(struct compiler *compiler, const struct node *group,
                                         struct instruction *next) {
    const size_t slot = 2 * (size_t)group->number;
    if (group->number == 0 ||
        (!compiler->options.captures && !is_referenced(compiler->analysis.tree, group)))
        return compile(compiler, group->child, next);
    return emit_save(compiler, slot,
                     compile(compiler, group->child, emit_save(compiler, slot + 1, next)));
}

// As an array, which can be gone through backwards.
static const struct node **children_of(const struct compiler *compiler, const struct node *node) {
    const struct node **children =
        pool_alloc(compiler->pool, node_child_count(node) * sizeof(struct node *));
    size_t count = 0;
    for (const struct node *child = node->child; child; child = child->next)
        children[count++] = child;
    return children;
}

// Literals that stand side by side in the pattern become one string.
static struct instruction *compile_sequence(struct compiler *compiler, const struct node *sequence,
                                            struct instruction *next) {
    const struct tree *tree = compiler->analysis.tree;
    const struct node **pieces = children_of(compiler, sequence);
    for (size_t i = node_child_count(sequence); i-- > 0;) {
        struct node piece = *pieces[i];
        while (i > 0 && node_is_literal(tree, pieces[i]) && node_is_literal(tree, pieces[i - 1]) &&
               pieces[i - 1]->text.data + pieces[i - 1]->text.len == piece.text.data)
            piece.text = slice_between(pieces[--i]->text.data, piece.text.data + piece.text.len);
        next = node_is_literal(tree, pieces[i]) ? compile_string(compiler, piece.text, next)
                                                : compile(compiler, pieces[i], next);
    }
    return next;
}

static struct instruction *compile_words(struct compiler *compiler, const struct node *choice,
                                         struct instruction *next) {
    struct instruction **alternatives =
        pool_alloc(compiler->pool, node_child_count(choice) * sizeof(struct instruction *));
    struct instruction *words = emit(compiler, OP_WORDS, next);
    words->alternatives = alternatives;
    words->ahead = (struct lookahead){.shortest = SIZE_MAX};
    for (const struct node *child = choice->child; child; child = child->next) {
        *alternatives = compile(compiler, child, next);
        words->ahead = either(words->ahead, (*alternatives++)->ahead);
    }
    words->live_slots = words->ahead.live_slots;
    compiler->code->is_row = false;
    return words;
}

static bool is_blank(const struct node *sequence) {
    for (const struct node *piece = sequence->child; piece; piece = piece->next)
        if (piece->kind != NODE_REPEAT || piece->max > 0)
            return false;
    return true;
}

static struct instruction *compile_choice(struct compiler *compiler, const struct node *choice,
                                          struct instruction *next) {
    if (compiler->words && word_list_facts(compiler->words)->choice == choice &&
        word_list_facts(compiler->words)->words_lead)
        return compile_words(compiler, choice, next);
    const struct node **alternatives = children_of(compiler, choice);
    // GNU oddity: a blank first alternative changes places with the second.
    if (is_blank(choice->child)) {
        alternatives[0] = choice->child->next;
        alternatives[1] = choice->child;
    }
    size_t i = node_child_count(choice) - 1;
    struct instruction *rest = compile(compiler, alternatives[i], next);
    while (i-- > 0)
        rest = emit_split(compiler, compile(compiler, alternatives[i], next), rest);
    return rest;
}

// GNU oddity: x{0,3} is (x(x(x)?)?)?, but gnulib makes it (((x)?x)?x)?, and so fills all the copies
// before it lets one grow. That is slower to search, so it is copied only where gnulib cannot be
// asked for the groups.
static bool fills_copies(const struct compiler *compiler, const struct node *repeat) {
    enum { MOST_FILLED = 4 };
    return compiler->analysis.tree->backref_count > 0 && repeat->max > repeat->min + 1 &&
           repeat->max <= repeat->min + MOST_FILLED;
}

// Whether a repetition that is not required can be an empty one after others.
static bool may_repeat_empty(const struct compiler *compiler, const struct node *repeat) {
    return repeat->child->nullable && repeat->max > MAX(repeat->min, 1) &&
           !fills_copies(compiler, repeat);
}

// One repetition. If that turns out empty it goes on at `if_empty`, so that no loop goes round for
// ever.
static struct instruction *compile_repetition(struct compiler *compiler, const struct node *repeat,
                                              struct instruction *next,
                                              struct instruction *if_empty) {
    if (!may_repeat_empty(compiler, repeat))
        return compile(compiler, repeat->child, next);
    const size_t slot = compiler->code->first_loop_slot + compiler->loop_slots++;
    struct instruction *progress = emit(compiler, OP_PROGRESS, next);
    progress->other = if_empty;
    compiler->code->slot_count = MAX(compiler->code->slot_count, slot + 1);
    struct instruction *body = compile(compiler, repeat->child, progress);
    compiler->loop_slots--;
    return emit_save(compiler, slot, body);
}

static bool only_accepts(const struct instruction *instruction) {
    while (instruction->operation == OP_SAVE)
        instruction = instruction->next;
    return instruction->operation == OP_ACCEPT;
}

// The last required repetition, or with none the first optional one, and all that may follow it.
static struct instruction *compile_loop(struct compiler *compiler, const struct node *repeat,
                                        struct instruction *next) {
    struct instruction *loop = emit_split(compiler, next, next);
    loop->is_loop = true;
    // The body needs to know this before it is there to be asked.
    loop->ahead.first =
        compiler->options.is_irregular
            ? EVERY_BYTE
            : mask_union(next->ahead.first, first_of(compiler->analysis, repeat->child));
    loop->live_slots = loop->ahead.live_slots |= slots_read_by(repeat->child);
    loop->ahead.may_need_start |= compiler->analysis.tree->has_looped_anchor;
    struct instruction *body = compile_repetition(compiler, repeat, loop, next);
    // At the end of the pattern each repetition makes a longer match, so the order does not show.
    // Leaving first keeps the stack from growing with the text.
    *(only_accepts(next) && !repeat->child->nullable ? &loop->other : &loop->next) = body;
    return repeat->min > 0 ? body : loop;
}

static struct instruction *compile_optional(struct compiler *compiler, const struct node *repeat,
                                            struct instruction *next) {
    const bool fills = fills_copies(compiler, repeat);
    struct instruction *copies = next;
    struct instruction *entry = next;
    for (int i = repeat->min; i < repeat->max; i++) {
        struct instruction *after = fills ? copies : entry;
        copies = compile_repetition(compiler, repeat, after, after);
        entry = emit_split(compiler, copies, fills ? entry : next);
    }
    return entry;
}

static struct instruction *compile_copies(struct compiler *compiler, const struct node *repeat,
                                          struct instruction *next) {
    compiler->loop_slots += may_repeat_empty(compiler, repeat);
    next = repeat->max == UNBOUNDED ? compile_loop(compiler, repeat, next)
                                    : compile_optional(compiler, repeat, next);
    // GNU oddity: the last copy that is required is held to the rule for optional ones; see
    // OP_PROGRESS in backtracker.c.
    if (repeat->max != UNBOUNDED && repeat->min > 0)
        next = compile_repetition(compiler, repeat, next, next);
    for (int i = 1; i < repeat->min; i++)
        next = compile(compiler, repeat->child, next);
    if (!may_repeat_empty(compiler, repeat))
        return next;
    return emit_save(compiler, compiler->code->first_loop_slot + --compiler->loop_slots, next);
}

static struct instruction *compile_repeat(struct compiler *compiler, const struct node *repeat,
                                          struct instruction *next) {
    const struct node *atom = repeat->child;
    if (!node_is_atom(atom) || takes_irregular(compiler, atom) ||
        (node_is_literal(compiler->analysis.tree, atom) && atom->text.len > 1))
        return compile_copies(compiler, repeat, next);
    const size_t min = (size_t)repeat->min;
    const size_t max = repeat->max == UNBOUNDED ? SIZE_MAX : (size_t)repeat->max;
    if (min <= 1 || min == max)
        return emit_run(compiler, atom, min, max, next);
    next = emit_run(compiler, atom, 1, max == SIZE_MAX ? max : max - (min - 1), next);
    return emit_run(compiler, atom, min - 1, min - 1, next);
}

static struct instruction *compile(struct compiler *compiler, const struct node *node,
                                   struct instruction *next) {
    const bool is_optional = node->kind == NODE_CHOICE || node->kind == NODE_REPEAT;
    compiler->optional += is_optional;
    compiler->code->may_skip_groups |= is_optional && !node_is_atom(node->child);
    // clang-format off
    switch (node->kind) {
    case NODE_CHAR: case NODE_SET: next = compile_atom(compiler, node, next); break;
    case NODE_ANCHOR: next = compile_anchor(compiler, node->anchor, next); break;
    case NODE_BACKREF: next = compile_backref(compiler, node, next); break;
    case NODE_TABLE: next = compile_table(compiler, node, next); break;
    case NODE_GROUP: next = compile_group(compiler, node, next); break;
    case NODE_REPEAT: next = compile_repeat(compiler, node, next); break;
    case NODE_SEQUENCE: next = compile_sequence(compiler, node, next); break;
    case NODE_CHOICE: next = compile_choice(compiler, node, next); break;
    }
    // clang-format on
    compiler->optional -= is_optional;
    return next;
}

struct code *code_new(struct analysis analysis, const struct word_list *words,
                      struct code_options options, struct pool *pool) {
    const size_t group_slots = 2 * ((size_t)analysis.tree->group_count + 1);
    struct instruction *accept = pool_alloc(pool, sizeof *accept);
    struct code *code = pool_alloc(pool, sizeof *code);
    *accept = (struct instruction){OP_ACCEPT, .saves = {NO_SLOT, NO_SLOT},
                                   .ahead = {.may_end = true, .can_always_end = true}};
    *code = (struct code){NULL, group_slots, group_slots, .is_row = true};
    code->entry = compile(&(struct compiler){analysis, words, options, pool, .code = code},
                          analysis.tree->root, accept);
    return code;
}
