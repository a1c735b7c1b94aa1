// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/pcre-pattern.h"

#include <stdlib.h>

#include "match/syntax/factor.h"
#include "match/syntax/translate.h"
#include "minmax.h"
#include "xalloc.h"

enum {
    MOST_COUNTS = 4,
    LONGEST_TEXT = 4 * 1024 * 1024, // PCRE2 would refuse it anyway
};

// What the rest of the pattern does after a node.
enum rest {
    REST_EMPTY,    // the match ends there
    REST_CONSUMES, // it has to take a character, or be at the end of the text
    REST_UNKNOWN,
};

struct writer {
    struct analysis analysis;
    const struct proof *proof;
    struct pcre_request request;
    struct pcre_pattern pattern;
    idx_t capture_room;
    unsigned open_groups; // a bit for each of those that is being written
    bool in_loop;
    bool in_counted_repeat; // which has no memo
};

static void write_node(struct writer *writer, const struct node *node, enum rest rest);

static struct buffer *text_of(struct writer *writer) {
    return &writer->pattern.source.text;
}

static void put(struct writer *writer, const char *text) {
    buffer_append_string(text_of(writer), text);
}

static void write_leaf(struct writer *writer, const struct node *leaf) {
    pcre_write_leaf(&writer->pattern.source, writer->analysis, writer->request.form, leaf);
}

// `next` is the node that is entered straight after it, or null.
static void write_memo_before(struct writer *writer, const struct node *next) {
    const unsigned entered =
        next && is_referenced(writer->analysis.tree, next) ? 1U << next->number : 0;
    if (writer->request.memoized && !writer->in_counted_repeat)
        pcre_write_callout(&writer->pattern.source,
                           (struct callout){CALLOUT_MEMO, .number = writer->pattern.memo_count++,
                                            .open_groups = writer->open_groups,
                                            .overwritten_groups = writer->open_groups | entered});
}

static void write_memo(struct writer *writer) {
    write_memo_before(writer, NULL);
}

static void open_capture(struct writer *writer, struct capture capture) {
    struct pcre_pattern *pattern = &writer->pattern;
    if (pattern->capture_count == (size_t)writer->capture_room)
        pattern->captures =
            xpalloc(pattern->captures, &writer->capture_room, 1, -1, sizeof *pattern->captures);
    pattern->captures[pattern->capture_count++] = capture;
    put(writer, "(");
}

static bool holds_referenced(const struct tree *tree, const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (holds_referenced(tree, child))
            return true;
    return is_referenced(tree, node);
}

static void write_group(struct writer *writer, const struct node *group, enum rest rest) {
    const bool referenced = is_referenced(writer->analysis.tree, group);
    // A callout sees a group only once it is closed, so an empty one shows where it began.
    const bool marked = referenced && writer->request.memoized;
    if (referenced || writer->request.captures)
        open_capture(writer, (struct capture){.group = group->number});
    else
        put(writer, "(?:");
    if (marked) {
        open_capture(writer, (struct capture){.start_of = group->number});
        put(writer, ")(?:");
    }
    const unsigned outer_groups = writer->open_groups;
    writer->open_groups |= referenced ? 1U << group->number : 0;
    write_node(writer, group->child, rest);
    writer->open_groups = outer_groups;
    put(writer, marked ? "))" : ")");
}

static void write_sequence(struct writer *writer, const struct node *sequence, enum rest rest) {
    for (const struct node *piece = sequence->child; piece; piece = piece->next) {
        const bool binds =
            !rest_is_nullable(piece->next) || node_is_anchor(piece->next, ANCHOR_TEXT_END);
        write_node(writer, piece,
                   !piece->next                     ? rest
                   : binds || rest == REST_CONSUMES ? REST_CONSUMES
                                                    : REST_UNKNOWN);
    }
}

// An empty group, through which a callout can see where the search was. Returns its number.
static size_t write_mark(struct writer *writer) {
    open_capture(writer, (struct capture){0});
    put(writer, ")");
    return writer->pattern.capture_count;
}

// Thousands of words are more than a pattern may hold. So it takes any text, and asks the list.
static void write_lookup(struct writer *writer, const struct word_list *words) {
    writer->pattern.words = words;
    put(writer, "(?:");
    pcre_write_callout(&writer->pattern.source, (struct callout){.kind = CALLOUT_WORD_START});
    const size_t start = write_mark(writer);
    put(writer, ".");
    translate_bounds(text_of(writer), 1, (int)MIN(word_list_facts(words)->longest, UNBOUNDED));
    pcre_write_callout(&writer->pattern.source,
                       (struct callout){CALLOUT_WORD_END, .number = start});
    put(writer, ")");
}

static void write_piece(const struct translation *translation, const struct node *piece) {
    write_node(translation->context, piece, REST_UNKNOWN);
}

static void write_choice(struct writer *writer, const struct node *choice, enum rest rest) {
    const char *separator = "(?:";
    write_memo(writer);
    if (writer->request.words && word_list_facts(writer->request.words)->choice == choice) {
        write_lookup(writer, writer->request.words);
        return;
    }
    if (!writer->proof->reorders && is_worth_factoring(writer->analysis.tree, choice)) {
        put(writer, separator);
        write_factored(&(struct translation){text_of(writer), write_piece, .context = writer},
                       writer->analysis.tree, choice);
        put(writer, ")");
        return;
    }
    for (int turn = 0; turn < ALTERNATIVE_TURNS; turn++) {
        for (const struct node *child = choice->child; child; child = child->next) {
            if (alternative_turn(writer->proof, choice, child) != turn)
                continue;
            put(writer, separator);
            write_node(writer, child, rest);
            separator = "|";
        }
    }
    put(writer, ")");
}

// If any match will do, it is best to stop at the shortest before the memo has grown.
static const char *laziness(const struct writer *writer) {
    return writer->request.goal == GOAL_ANY && writer->request.memoized ? "?" : "";
}

static void write_run(struct writer *writer, const struct node *repeat, enum rest rest) {
    if (repeat->min < repeat->max)
        write_memo(writer);
    write_leaf(writer, repeat->child);
    translate_bounds(text_of(writer), repeat->min, repeat->max);
    // Nothing can make the last run give back what it took.
    if (repeat->min < repeat->max)
        put(writer, rest == REST_EMPTY ? "+" : laziness(writer));
}

// Perl ends a loop with an empty repetition if it can, so that in (a*)* the group is always empty.
// POSIX does so only if the loop has taken nothing. Where that matters, this marks the loop's
// start.
static size_t mark_loop(struct writer *writer, const struct node *repeat) {
    return writer->request.memoized && writer->request.captures && repeat->child->nullable &&
                   repeat->max > MAX(repeat->min, 1)
               ? write_mark(writer)
               : 0;
}

// With a `loop_start` from mark_loop, an empty repetition has to be the loop's first.
static void write_repetition(struct writer *writer, const struct node *repeat, size_t loop_start) {
    put(writer, "(?:");
    write_memo_before(writer, repeat->child);
    const size_t start = loop_start > 0 ? write_mark(writer) : 0;
    write_node(writer, repeat->child, REST_UNKNOWN);
    if (loop_start > 0)
        pcre_write_callout(
            &writer->pattern.source,
            (struct callout){CALLOUT_PROGRESS, .number = start, .loop_start = loop_start});
    put(writer, ")");
}

// Each copy gets callouts of its own, since what can follow depends on which copy it is.
static void write_copies(struct writer *writer, const struct node *repeat) {
    const int max = repeat->max;
    const int count = max == UNBOUNDED ? repeat->min + (repeat->min != 1) : max;
    const size_t loop_start = mark_loop(writer, repeat);
    const bool was_in_loop = writer->in_loop;
    int open = 0;
    for (int i = 0; i < count && text_of(writer)->len < LONGEST_TEXT; i++) {
        const bool optional = i >= repeat->min && max != UNBOUNDED;
        put(writer, optional ? "(?:" : "");
        open += optional;
        writer->in_loop |= max == UNBOUNDED && i + 1 == count;
        // GNU oddity: the last copy that is required counts as optional too.
        write_repetition(writer, repeat, i + 1 >= repeat->min || i == 0 ? loop_start : 0);
    }
    writer->in_loop = was_in_loop;
    put(writer, max != UNBOUNDED ? "" : repeat->min == 1 ? "+" : "*");
    put(writer, max != UNBOUNDED ? "" : laziness(writer));
    while (open-- > 0)
        put(writer, ")?");
}

// The callout comes after the character, so that there is none where the run cannot go on.
static void write_memoized_run(struct writer *writer, const struct node *repeat) {
    write_memo(writer);
    write_leaf(writer, repeat->child);
    translate_bounds(text_of(writer), repeat->min, repeat->min);
    put(writer, "(?:");
    write_leaf(writer, repeat->child);
    write_memo(writer);
    put(writer, ")*");
    put(writer, laziness(writer));
}

static void write_loop(struct writer *writer, const struct node *repeat, enum rest rest) {
    const int max = repeat->max;
    // PCRE2 copies the body with its callouts, which could not tell the copies apart.
    const bool was_counted = writer->in_counted_repeat;
    const bool was_in_loop = writer->in_loop;
    const size_t loop_start = mark_loop(writer, repeat);
    writer->in_counted_repeat |= repeat->min > 1 || (max > 1 && max != UNBOUNDED);
    writer->in_loop |= max > 1;
    write_repetition(writer, repeat, loop_start);
    writer->in_loop = was_in_loop;
    writer->in_counted_repeat = was_counted;
    translate_bounds(text_of(writer), repeat->min, max);
    // A loop that never has to give anything back needs no stack.
    if (writer->proof->deterministic && rest != REST_UNKNOWN && max == UNBOUNDED &&
        repeat->min <= 1)
        put(writer, "+");
    else if (repeat->min < max)
        put(writer, laziness(writer));
}

// GNU oddity: the optional copies of a group are all filled before any of them grows.
static void write_counts(struct writer *writer, const struct node *repeat) {
    const size_t capture_count = writer->pattern.capture_count;
    struct node exact = *repeat;
    put(writer, "(?|"); // each alternative numbers its groups anew
    for (exact.min = repeat->max; exact.min >= repeat->min; exact.min--) {
        if (exact.min > 0) {
            writer->pattern.capture_count = capture_count;
            exact.max = exact.min;
            write_loop(writer, &exact, REST_UNKNOWN);
        }
        put(writer, exact.min > repeat->min ? "|" : ")");
    }
}

static void write_repeat(struct writer *writer, const struct node *repeat, enum rest rest) {
    const bool memoized = writer->request.memoized;
    const int max = repeat->max;
    if (max == 0)
        return;
    if (node_is_atom(repeat->child) && memoized && max == UNBOUNDED)
        write_memoized_run(writer, repeat);
    else if (node_is_atom(repeat->child) && writer->request.form != FORM_COLLATED)
        write_run(writer, repeat, rest);
    else if (!node_is_atom(repeat->child) && writer->analysis.tree->backref_count > 0 &&
             writer->request.captures && !writer->proof->deterministic && max > repeat->min + 1 &&
             max <= repeat->min + MOST_COUNTS)
        write_counts(writer, repeat);
    else if (memoized && !(writer->in_loop && holds_referenced(writer->analysis.tree, repeat)))
        write_copies(writer, repeat);
    else
        write_loop(writer, repeat, rest);
}

// A group that has been written out in copies stands for the last copy that has matched. Inside a
// loop that need not be the latest, which is why a group that is referred to is not copied there.
static void write_backref(struct writer *writer, const struct node *backref) {
    const bool ignore_case = writer->analysis.tree->spec->ignore_case;
    size_t copies = 0;
    size_t last = 0;
    put(writer, ignore_case ? "(?i:" : "(?:");
    for (size_t number = writer->pattern.capture_count; number > 0; number--) {
        if (writer->pattern.captures[number - 1].group != backref->number)
            continue;
        if (last > 0)
            buffer_printf(text_of(writer), "(?(%zu)\\g{%zu}|", last, last);
        copies++;
        last = number;
    }
    if (last > 0)
        buffer_printf(text_of(writer), "\\g{%zu}", last);
    else
        put(writer, "(?!))"); // its group is repeated zero times
    while (copies-- > 0)
        put(writer, ")");
}

static void write_node(struct writer *writer, const struct node *node, enum rest rest) {
    // clang-format off
    switch (node->kind) {
    case NODE_BACKREF: write_backref(writer, node); break;
    case NODE_GROUP: write_group(writer, node, rest); break;
    case NODE_REPEAT: write_repeat(writer, node, rest); break;
    case NODE_SEQUENCE: write_sequence(writer, node, rest); break;
    case NODE_CHOICE: write_choice(writer, node, rest); break;
    default: write_leaf(writer, node); break;
    }
    // clang-format on
}

struct pcre_pattern pcre_pattern_new(struct analysis analysis, const struct proof *proof,
                                     struct pcre_request request) {
    struct writer writer = {analysis, proof, request, .in_counted_repeat = false};
    const struct node *run = leading_run(analysis.tree);
    // Of the places in one run, try only the first.
    if (run && request.form != FORM_COLLATED) {
        put(&writer, "(?(?<=");
        write_leaf(&writer, run);
        put(&writer, ")\\G)");
    }
    write_node(&writer, analysis.tree->root, REST_EMPTY);
    if (request.goal == GOAL_EXHAUSTIVE)
        pcre_write_callout(&writer.pattern.source, (struct callout){.kind = CALLOUT_END});
    return writer.pattern;
}

void pcre_pattern_free(struct pcre_pattern *pattern) {
    buffer_free(&pattern->source.text);
    free(pattern->source.callouts);
    free(pattern->captures);
}
