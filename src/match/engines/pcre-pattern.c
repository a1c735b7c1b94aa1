// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/pcre-pattern.h"

#include <stdlib.h>

#include "match/syntax/translate.h"
#include "minmax.h"
#include "xalloc.h"

enum {
    MOST_COUNTS = 4,
    LONGEST_TEXT = 4 * 1024 * 1024, // PCRE2 would refuse it anyway
    CHEAP_COUNT = 8,                // so few copies of a character need no branch point
};

// What the rest of the pattern does after a node.
enum sequel {
    SEQUEL_NOTHING, // the match ends there
    SEQUEL_BINDING, // it has to take a character, or be at the end of the text
    SEQUEL_ANYTHING,
};

struct writer {
    struct analysis analysis;
    const struct proof *proof;
    struct pcre_request request;
    struct pcre_pattern pattern;
    idx_t branch_point_room;
    idx_t capture_room;
    size_t numbers[LAST_BACKREF + 1]; // PCRE2's for the groups that can be referred to
    bool in_counted_repeat;           // whose copies share their callouts
};

static void write_node(struct writer *writer, const struct node *node, enum sequel sequel);

static void put(struct writer *writer, const char *text) {
    buffer_append_string(&writer->pattern.text, text);
}

static void write_leaf(struct writer *writer, const struct node *leaf) {
    pcre_write_leaf(&writer->pattern.text, writer->analysis, writer->request.text, leaf);
}

static void write_branch_point(struct writer *writer, const struct byte_set *stops, size_t reach) {
    struct pcre_pattern *pattern = &writer->pattern;
    if (writer->request.control == CONTROL_NONE)
        return;
    if (pattern->branch_point_count == (size_t)writer->branch_point_room)
        pattern->branch_points = xpalloc(pattern->branch_points, &writer->branch_point_room, 1, -1,
                                         sizeof *pattern->branch_points);
    const size_t number = FIRST_BRANCH_CALLOUT + pattern->branch_point_count;
    pattern->branch_points[pattern->branch_point_count++] =
        (struct branch_point){stops, reach, !writer->in_counted_repeat};
    buffer_printf(&pattern->text, number <= LAST_NUMBERED_CALLOUT ? "(?C%zu)" : "(?C{%zu})",
                  number);
}

static void open_capture(struct writer *writer, struct capture capture) {
    struct pcre_pattern *pattern = &writer->pattern;
    if (pattern->capture_count == (size_t)writer->capture_room)
        pattern->captures =
            xpalloc(pattern->captures, &writer->capture_room, 1, -1, sizeof *pattern->captures);
    pattern->captures[pattern->capture_count++] = capture;
    put(writer, "(");
}

static bool is_referenced(const struct tree *tree, const struct node *node) {
    return node->kind == NODE_GROUP && node->number <= LAST_BACKREF &&
           tree->referenced >> node->number & 1;
}

static bool holds_referenced(const struct tree *tree, const struct node *node) {
    for (const struct node *child = node->child; child; child = child->next)
        if (holds_referenced(tree, child))
            return true;
    return is_referenced(tree, node);
}

static void write_group(struct writer *writer, const struct node *group, enum sequel sequel) {
    const bool referenced = is_referenced(writer->analysis.tree, group);
    // A callout sees a group only once it is closed, so an empty one shows where it began.
    const bool marked = referenced && writer->request.control == CONTROL_MEMOIZED;
    if (referenced || writer->request.captures)
        open_capture(writer, (struct capture){group->number, referenced});
    else
        put(writer, "(?:");
    if (referenced)
        writer->numbers[group->number] = writer->pattern.capture_count;
    if (marked) {
        open_capture(writer, (struct capture){0, true});
        put(writer, ")(?:");
    }
    write_node(writer, group->child, sequel);
    put(writer, marked ? "))" : ")");
}

static void write_sequence(struct writer *writer, const struct node *sequence, enum sequel sequel) {
    for (const struct node *piece = sequence->child; piece; piece = piece->next) {
        const bool binds =
            !rest_is_nullable(piece->next) || node_is_anchor(piece->next, ANCHOR_TEXT_END);
        write_node(writer, piece,
                   !piece->next                        ? sequel
                   : binds || sequel == SEQUEL_BINDING ? SEQUEL_BINDING
                                                       : SEQUEL_ANYTHING);
    }
}

static void write_choice(struct writer *writer, const struct node *choice, enum sequel sequel) {
    const char *separator = "(?:";
    write_branch_point(writer, NULL, 0);
    for (int turn = 0; turn < ALTERNATIVE_TURNS; turn++) {
        for (const struct node *child = choice->child; child; child = child->next) {
            if (alternative_turn(writer->proof, choice, child) != turn)
                continue;
            put(writer, separator);
            write_node(writer, child, sequel);
            separator = "|";
        }
    }
    put(writer, ")");
}

static const struct byte_set *stops_of(struct writer *writer, const struct node *atom) {
    if (!node_is_literal(writer->analysis.tree, atom)) {
        const struct byte_set *stops = &set_of_atom(writer->analysis, atom)->stops;
        return byte_set_is_empty(stops) ? NULL : stops;
    }
    struct byte_set *stops = pool_alloc(&writer->pattern.pool, sizeof *stops);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (!slice_has(atom->text, (char)byte))
            byte_set_add(stops, (unsigned char)byte);
    return stops;
}

// If any match will do, then on a long text it is best to stop at the shortest, as gnulib does.
static const char *laziness(const struct writer *writer) {
    const struct pcre_request request = writer->request;
    return request.goal == GOAL_ANY && request.control != CONTROL_NONE &&
                   !writer->proof->deterministic
               ? "?"
               : "";
}

static void write_run(struct writer *writer, const struct node *repeat, enum sequel sequel) {
    const int max = repeat->max;
    // Nothing can make the last run give back what it took, so that is part of the match.
    const bool is_final = sequel == SEQUEL_NOTHING && writer->request.goal != GOAL_EVERY_WAY;
    if (repeat->min > CHEAP_COUNT || (repeat->min < max && !is_final))
        write_branch_point(writer, stops_of(writer, repeat->child),
                           max == UNBOUNDED
                               ? SIZE_MAX
                               : (size_t)max * (writer->request.text.wide ? UTF8_LONGEST : 1));
    write_leaf(writer, repeat->child);
    translate_bounds(&writer->pattern.text, repeat->min, max);
    if (repeat->min == max)
        return;
    put(writer, sequel == SEQUEL_NOTHING ? "+" : laziness(writer));
}

static void write_repetition(struct writer *writer, const struct node *repeat) {
    put(writer, "(?:");
    write_branch_point(writer, NULL, 0);
    write_node(writer, repeat->child, SEQUEL_ANYTHING);
    put(writer, ")");
}

// Each copy gets branch points of its own, since what can follow depends on which copy it is.
static void write_copies(struct writer *writer, const struct node *repeat) {
    const int max = repeat->max;
    const int count = max == UNBOUNDED ? MAX(repeat->min, 1) : max;
    int open = 0;
    for (int i = 0; i < count && writer->pattern.text.len < LONGEST_TEXT; i++) {
        const bool optional = i >= repeat->min && max != UNBOUNDED;
        put(writer, optional ? "(?:" : "");
        open += optional;
        write_repetition(writer, repeat);
    }
    put(writer, max != UNBOUNDED ? "" : repeat->min == 0 ? "*" : "+");
    put(writer, max != UNBOUNDED ? "" : laziness(writer));
    while (open-- > 0)
        put(writer, ")?");
}

static void write_memoized_run(struct writer *writer, const struct node *repeat) {
    write_leaf(writer, repeat->child);
    translate_bounds(&writer->pattern.text, repeat->min, repeat->min);
    write_repetition(writer, repeat);
    put(writer, "*");
    put(writer, laziness(writer));
}

static void write_loop(struct writer *writer, const struct node *repeat, enum sequel sequel) {
    const int max = repeat->max;
    const bool was_counted = writer->in_counted_repeat;
    writer->in_counted_repeat |= repeat->min > 1 || (max > 1 && max != UNBOUNDED);
    write_repetition(writer, repeat);
    writer->in_counted_repeat = was_counted;
    translate_bounds(&writer->pattern.text, repeat->min, max);
    // A loop that never has to give anything back needs no stack.
    if (writer->proof->deterministic && sequel != SEQUEL_ANYTHING && max == UNBOUNDED &&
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
            write_loop(writer, &exact, SEQUEL_ANYTHING);
        }
        put(writer, exact.min > repeat->min ? "|" : ")");
    }
}

static void write_repeat(struct writer *writer, const struct node *repeat, enum sequel sequel) {
    const bool memoized = writer->request.control == CONTROL_MEMOIZED;
    const int max = repeat->max;
    if (max == 0)
        return;
    if (node_is_atom(repeat->child) && memoized && max == UNBOUNDED)
        write_memoized_run(writer, repeat);
    else if (node_is_atom(repeat->child))
        write_run(writer, repeat, sequel);
    else if (writer->analysis.tree->backref_count > 0 && writer->request.captures &&
             !writer->proof->deterministic && max > repeat->min + 1 &&
             max <= repeat->min + MOST_COUNTS)
        write_counts(writer, repeat);
    else if (memoized && !holds_referenced(writer->analysis.tree, repeat))
        write_copies(writer, repeat);
    else
        write_loop(writer, repeat, sequel);
}

static void write_backref(struct writer *writer, const struct node *backref) {
    const size_t number = writer->numbers[backref->number];
    if (number == 0)
        put(writer, "(?!)"); // its group is repeated zero times
    else
        buffer_printf(&writer->pattern.text,
                      writer->analysis.tree->spec->ignore_case ? "(?i:\\g{%zu})" : "\\g{%zu}",
                      number);
}

static void write_node(struct writer *writer, const struct node *node, enum sequel sequel) {
    // clang-format off
    switch (node->kind) {
    case NODE_BACKREF: write_backref(writer, node); break;
    case NODE_GROUP: write_group(writer, node, sequel); break;
    case NODE_REPEAT: write_repeat(writer, node, sequel); break;
    case NODE_SEQUENCE: write_sequence(writer, node, sequel); break;
    case NODE_CHOICE: write_choice(writer, node, sequel); break;
    default: write_leaf(writer, node); break;
    }
    // clang-format on
}

const struct node *leading_run(const struct tree *tree) {
    const struct node *node = tree->root;
    while (node && (node->kind == NODE_SEQUENCE ||
                    (node->kind == NODE_GROUP && !is_referenced(tree, node))))
        node = node->child;
    return node && node->kind == NODE_REPEAT && node->max == UNBOUNDED && node_is_atom(node->child)
               ? node->child
               : NULL;
}

struct pcre_pattern pcre_pattern_new(struct analysis analysis, const struct proof *proof,
                                     struct pcre_request request) {
    struct writer writer = {analysis, proof, request, .in_counted_repeat = false};
    const struct node *run = leading_run(analysis.tree);
    // Of the places in one run, try only the first.
    if (run) {
        put(&writer, "(?(?<=");
        write_leaf(&writer, run);
        put(&writer, ")\\G)");
    }
    write_node(&writer, analysis.tree->root, SEQUEL_NOTHING);
    if (request.goal == GOAL_EVERY_WAY)
        buffer_printf(&writer.pattern.text, "(?C%d)", CALLOUT_END);
    return writer.pattern;
}

void pcre_pattern_free(struct pcre_pattern *pattern) {
    buffer_free(&pattern->text);
    free(pattern->branch_points);
    free(pattern->captures);
    pool_free(&pattern->pool);
}
