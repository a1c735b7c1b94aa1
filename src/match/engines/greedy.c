// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// greedy_new turns each item of the row into an instruction. A search then goes from the outside
// in:
//
//   greedy_search  goes through the places where a match may start
//   attempt        runs the instructions from one such place
//   end_of         runs one instruction
//   give_back      after a failure, shortens the last run that can be shortened
//
// No stack is needed, since an instruction cannot be entered twice in one match: each just
// remembers where it starts.
#include <config.h>

#include "match/engines/greedy.h"

#include "match/syntax/proof.h"
#include "match/syntax/row.h"
#include "minmax.h"
#include "tuning.h"

#define FAILED SIZE_MAX

enum { COST_OF_FAILURE = 16, MOST_PASSES = 64 }; // work is counted in bytes gone over
enum { PREFILTER_PAYS_FROM = 16 };               // bytes; in fewer, every place is tried

enum operation {
    TAKE_ONE,
    TAKE_RUN,
    TAKE_ONE_OR_END,
    TAKE_GROUP,
    CHECK_START,
    CHECK_END,
    CHECK_WORD_EDGE,
    ACCEPT,
};

// An item of the row, ready to run.
struct instruction {
    enum operation operation;
    int only_member;           // or NO_BYTE
    int only_gap;              // the one byte that is no member; see mask_only_gap
    const bool *members;       // for each byte
    size_t start;              // where it starts in the text, during an attempt
    struct instruction *retry; // the last run before this that may give back, or null
    struct row_item item;
};

struct greedy {
    const struct prefilter *prefilter;
    bool first_is_longest;
    bool skips_leading_run; // see leading_run in analysis.h
    size_t shortest;        // bytes in a match, at least
    size_t group_count;
    struct span groups[ROW_MOST_GROUPS + 1];
    struct instruction code[];
};

// The table of a literal is a window on this one, placed so that its byte is the one member.
static const bool one_member[2 * UCHAR_MAX + 1] = {[UCHAR_MAX] = true};

static struct instruction instruction_for(struct analysis analysis, struct row_item item) {
    const struct node *node = item.node;
    struct instruction result = {TAKE_GROUP, NO_BYTE, .item = item};
    if (item.kind == ROW_ANCHOR)
        result.operation = node->anchor == ANCHOR_TEXT_START ? CHECK_START
                           : node->anchor == ANCHOR_TEXT_END ? CHECK_END
                                                             : CHECK_WORD_EDGE;
    if (result.operation == CHECK_WORD_EDGE)
        result.members = charset_of_words(analysis.sets, analysis.tree->spec->dialect)->narrow.has;
    if (!node_is_atom(node))
        return result;
    const struct char_mask mask = first_of(analysis, node);
    const bool is_literal = node_is_literal(analysis.tree, node);
    result.only_gap = mask_only_gap(&mask);
    result.only_member = is_literal ? slice_at(node->text, 0) : NO_BYTE;
    result.members = is_literal ? one_member + UCHAR_MAX - result.only_member
                                : set_of_atom(analysis, node)->narrow.has;
    result.operation = item.kind == ROW_OR_END          ? TAKE_ONE_OR_END
                       : item.min == 1 && item.max == 1 ? TAKE_ONE
                                                        : TAKE_RUN;
    return result;
}

// Giving back is no use if nothing follows the run, or only $, or a character that it cannot have
// taken.
static bool may_give_back(const struct instruction *run) {
    const struct instruction *next = run + 1;
    return run->operation == TAKE_RUN && run->item.min < run->item.max &&
           next->operation != ACCEPT && next->operation != CHECK_END &&
           (next->item.min == 0 || next->only_member == NO_BYTE || run->members[next->only_member]);
}

static bool can_run(const struct row *row) {
    for (const struct row_item *item = row->items; item < row->items + row->count; item++)
        if (item->kind == ROW_OR_START ||
            (item->node->kind == NODE_CHAR && slice_at(item->node->text, 0) >= 0x80 &&
             locale.encoding != ENCODING_BYTES))
            return false;
    return true;
}

struct greedy *greedy_new(struct analysis analysis, const struct prefilter *prefilter,
                          struct pool *pool) {
    const struct tree *tree = analysis.tree;
    struct row row;
    if (!row_of(tree, &row) || !can_run(&row))
        return NULL;
    // For Perl the first way to match is the answer.
    const struct proof proof =
        tree->spec->dialect == DIALECT_PERL
            ? (struct proof){.first_is_longest = true, .groups_in_order = true}
            : prove(analysis, false);
    if (tree->group_count > 0 && !proof.groups_in_order)
        return NULL;
    struct greedy *greedy =
        pool_alloc(pool, sizeof *greedy + (row.count + 1) * sizeof *greedy->code);
    *greedy = (struct greedy){prefilter, proof.first_is_longest, leading_run(tree) != NULL,
                              .group_count = tree->group_count};
    memcpy(greedy->groups, row.groups, sizeof row.groups);
    struct instruction *code = greedy->code;
    for (size_t i = 0; i < row.count; i++) {
        code[i] = instruction_for(analysis, row.items[i]);
        greedy->shortest += row.items[i].min;
    }
    code[row.count] = (struct instruction){ACCEPT, .only_member = NO_BYTE};
    for (size_t i = 0; i < row.count; i++)
        code[i + 1].retry = may_give_back(&code[i]) ? &code[i] : code[i].retry;
    return greedy;
}

// The state of a search.
struct progress {
    struct greedy *greedy;
    struct slice text;
    ptrdiff_t work_left;
};

static inline bool has_member_at(const struct instruction *instruction, struct slice text,
                                 size_t at) {
    return at < text.len && instruction->members[(unsigned char)text.data[at]];
}

// What some of the instructions have taken.
static inline struct span span_of(const struct greedy *greedy, struct span items) {
    return (struct span){greedy->code[items.start].start, greedy->code[items.end].start};
}

static inline size_t end_of_run(const struct instruction *run, struct progress *progress,
                                size_t at) {
    const struct slice rest = {progress->text.data + at,
                               MIN(progress->text.len - at, run->item.max)};
    size_t len = 0;
    if (run->only_gap != SEVERAL_BYTES)
        len = run->only_gap == NO_BYTE ? rest.len : scan_byte(rest, (char)run->only_gap);
    else
        while (has_member_at(run, rest, len))
            len++;
    progress->work_left -= (ptrdiff_t)len;
    return len < run->item.min ? FAILED : at + len;
}

static inline size_t end_of_copy(struct span original, struct progress *progress, size_t at) {
    const struct slice text = progress->text;
    if (original.end - original.start > text.len - at)
        return FAILED;
    for (size_t i = original.start; i < original.end; i++, progress->work_left--)
        if (text.data[at++] != text.data[i])
            return FAILED;
    return at;
}

// Where the instruction ends if it starts at `at`, or FAILED.
static inline size_t end_of(const struct instruction *instruction, struct progress *progress,
                            size_t at) {
    const struct slice text = progress->text;
    const enum operation operation = instruction->operation;
    if (operation == TAKE_ONE || (operation == TAKE_ONE_OR_END && at < text.len))
        return has_member_at(instruction, text, at) ? at + 1 : FAILED;
    if (operation == TAKE_RUN)
        return end_of_run(instruction, progress, at);
    if (operation == TAKE_GROUP)
        return end_of_copy(span_of(progress->greedy, instruction->item.group), progress, at);
    const bool holds = operation != CHECK_WORD_EDGE
                           ? at == (operation == CHECK_START ? 0 : text.len)
                           : word_anchor_holds(instruction->item.node->anchor,
                                               at > 0 && has_member_at(instruction, text, at - 1),
                                               has_member_at(instruction, text, at));
    return holds ? at : FAILED;
}

// The byte that has to come after `run`, or NO_BYTE.
static inline int byte_after(const struct instruction *run, const struct progress *progress) {
    const struct instruction *next = run + 1;
    if (next->operation != TAKE_GROUP)
        return next->item.min > 0 ? next->only_member : NO_BYTE;
    // A group that ends with the run shrinks with it, perhaps to nothing, so its first byte is
    // unknown.
    const struct span group = span_of(progress->greedy, next->item.group);
    return &progress->greedy->code[next->item.group.end] < next && group.start < group.end
               ? slice_at(progress->text, group.start)
               : NO_BYTE;
}

// The next shorter end of `run` that is worth a try, or FAILED.
static inline size_t give_back(const struct instruction *run, struct progress *progress) {
    const struct instruction *next = run + 1;
    const size_t least = run->start + run->item.min;
    const struct slice spare = slice_range(progress->text, least, next->start);
    const int wanted = byte_after(run, progress);
    size_t past = wanted == NO_BYTE ? spare.len : scan_past_last(spare, (char)wanted);
    while (past > 0 && next->item.min > 0 && !has_member_at(next, spare, past - 1))
        past--;
    progress->work_left -= (ptrdiff_t)(COST_OF_FAILURE + spare.len - past);
    return past > 0 ? least + past - 1 : FAILED;
}

static inline void keep_match(const struct greedy *greedy, size_t end, struct search *search) {
    struct span *groups = search->groups;
    const size_t count = search->want == WANT_GROUPS ? greedy->group_count : 0;
    groups[0] = (struct span){greedy->code->start, end};
    for (size_t i = 1; i <= count; i++)
        groups[i] = span_of(greedy, greedy->groups[i]);
}

bool greedy_is_exhaustive(const struct greedy *greedy, const struct search *search) {
    return !greedy->first_is_longest && search->want != WANT_EXISTS;
}

// Looks for a match that starts at `at`.
static inline enum verdict attempt(struct progress *progress, size_t at, struct search *search) {
    struct greedy *greedy = progress->greedy;
    enum verdict verdict = VERDICT_NONE;
    for (struct instruction *current = greedy->code;; current++) {
        current->start = at;
        if (current->operation != ACCEPT) {
            if ((at = end_of(current, progress, at)) != FAILED)
                continue;
        } else if (verdict == VERDICT_NONE || at > search->groups->end) {
            keep_match(greedy, at, search);
            verdict = VERDICT_FOUND;
            if (!greedy_is_exhaustive(greedy, search) || at == progress->text.len)
                return verdict;
        }
        search->places++;
        if ((progress->work_left -= COST_OF_FAILURE) < 0)
            return VERDICT_EXHAUSTED;
        do
            if (!(current = current->retry))
                return verdict;
        while ((at = give_back(current, progress)) == FAILED);
    }
}

// The next places to try from `start` on.
static inline struct window next_window(const struct prefilter *prefilter, struct slice text,
                                        size_t start) {
    if (prefilter->at_start)
        return start == 0 ? (struct window){0, 0} : NO_WINDOW;
    if (start > text.len)
        return NO_WINDOW;
    return text.len - start <= PREFILTER_PAYS_FROM ? (struct window){start, text.len}
                                                   : prefilter_window(prefilter, text, start);
}

enum verdict greedy_search(struct greedy *greedy, struct search *search) {
    const struct slice text = search->subject->text;
    const struct byte_set *first = greedy->prefilter->first;
    size_t start = search->start;
    struct progress progress = {greedy, text,
                                MOST_PASSES * (ptrdiff_t)(text.len - start + PADDING)};
    count_use(PATH_GREEDY);
    for (struct window window;
         (window = next_window(greedy->prefilter, text, start)).first != UNSET;) {
        for (start = window.first; start <= window.last; start++) {
            if (text.len - start < greedy->shortest)
                return VERDICT_NONE;
            if (first && (start == text.len || !first->has[(unsigned char)text.data[start]]))
                continue;
            const enum verdict verdict = attempt(&progress, start, search);
            if (verdict != VERDICT_NONE)
                return verdict;
            if (greedy->skips_leading_run) {
                const size_t end = end_of_run(greedy->code, &progress, start);
                start = end == FAILED ? start : end;
            }
        }
    }
    return VERDICT_NONE;
}
