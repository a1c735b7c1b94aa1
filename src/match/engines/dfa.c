// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/dfa.h"

#include <setjmp.h>
#include <stdlib.h>

#include <dfa.h>
#include <localeinfo.h>

#include "minmax.h"

static _Thread_local struct {
    sigjmp_buf target;
    const char *reason;
} refusal;

// dfa calls the next two functions, and only while it compiles a pattern.
void dfaerror(const char *message) {
    refusal.reason = message;
    siglongjmp(refusal.target, 1);
}

void dfawarn(const char *message) {
    if (!getenv("POSIXLY_CORRECT"))
        dfaerror(message);
}

// Returns `dfa`; or frees it and returns null, if it refuses the pattern.
static struct dfa *try_to_compile(struct dfa *dfa, struct slice pattern) {
    if (sigsetjmp(refusal.target, 0) != 0) {
        dfa_free(dfa);
        return NULL;
    }
    dfacomp(pattern.data, (idx_t)pattern.len, dfa, true);
    return dfa;
}

// Whether one anchor can follow another with no character between them, other than by going back
// in a loop. `pending` says whether one may have come just before, and then just after.
static bool anchors_meet(const struct node *node, bool *pending) {
    const bool before = *pending;
    if (!node->child) {
        *pending = node->kind == NODE_ANCHOR || (before && node->nullable);
        return before && node->kind == NODE_ANCHOR;
    }
    const bool is_copied =
        node->kind == NODE_REPEAT && (node->min > 1 || (node->max > 1 && node->max != UNBOUNDED));
    bool after = node->nullable && before;
    for (const struct node *child = node->child; child; child = child->next) {
        if (node->kind == NODE_CHOICE)
            *pending = before;
        if (anchors_meet(child, pending) ||
            (is_copied && *pending && !before && anchors_meet(child, &(bool){true})))
            return true;
        after |= *pending && (node->kind == NODE_CHOICE || !child->next);
    }
    *pending = after;
    return false;
}

struct dfa *dfa_compile(const struct gnulib_source *source, const struct tree *tree,
                        const char **reason) {
    const struct slice pattern = source->spec->pattern;
    *reason = NULL;
    // Two anchors that contradict each other, as in \>(^a|b)*, can leave a state that is reached
    // only by going back in a loop, and dfa then corrupts its memory.
    if (tree_is_heavy(tree) ||
        (tree->has_looped_anchor && (!tree->root || anchors_meet(tree->root, &(bool){false}))))
        return NULL;
    // Back-references and loops are no danger to dfa.
    const struct hazards hazards =
        tree->gnulib_only || pattern.len > LONG_PATTERN ? source->hazards : (struct hazards){0};
    guard_claim(hazards);
    struct localeinfo info;
    init_localeinfo(&info);
    struct dfa *dfa = dfaalloc();
    dfasyntax(dfa, &info, gnulib_syntax(source), source->spec->written_for_nul ? DFA_EOL_NUL : 0);
    guard_enter(hazards, COMPILE_MILLISECONDS);
    dfa = try_to_compile(dfa, pattern);
    guard_leave(hazards);
    *reason = dfa ? NULL : refusal.reason;
    return dfa;
}

// A tree's superset is an extended regex over bytes that matches wherever the tree does, and in
// other places too. dfa can run it although it cannot read the pattern itself, and so rule a text
// out in linear time.

// dfa writes a counted repeat out, so only a small count of a single atom is kept.
enum { MOST_COPIES = 32 };

// Between brackets, each byte is written after a backslash.
static void write_bytes(struct buffer *out, struct char_mask bytes) {
    const bool is_empty = !(bytes.words[0] | bytes.words[1] | bytes.words[2] | bytes.words[3]);
    buffer_push(out, is_empty ? '(' : '[');
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (mask_has(&bytes, (unsigned char)byte))
            buffer_append(out, (struct slice){(const char[]){'\\', (char)byte}, 2});
    buffer_push(out, is_empty ? ')' : ']');
}

// In UTF-8, any wide character stands for those that a set holds.
static void write_atom(struct analysis analysis, const struct node *atom, struct buffer *out) {
    if (node_is_literal(analysis.tree, atom)) {
        for (size_t at = 0; at < atom->text.len; at++)
            buffer_append(out,
                          (struct slice){(const char[]){'[', '\\', atom->text.data[at], ']'}, 4});
        return;
    }
    struct char_mask first = first_of(analysis, atom);
    const bool takes_wide = set_of_atom(analysis, atom)->wide != WIDE_NONE;
    first.words[2] = takes_wide ? 0 : first.words[2];
    write_bytes(out, first);
    if (takes_wide) {
        write_bytes(out, (struct char_mask){{0, 0, UINT64_MAX, 0}}); // the trail bytes
        buffer_push(out, '*');
    }
}

// Anchors in loops can crash dfa, and it knows no words but ASCII's, so those are left out.
static void write_node(struct analysis analysis, const struct node *node, bool in_repeat,
                       struct buffer *out) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    if (node_is_atom(node))
        write_atom(analysis, node, out);
    else if (node_is_opaque(node))
        buffer_append_string(out, ".*");
    else if (node->kind == NODE_ANCHOR && !in_repeat && node->anchor <= ANCHOR_TEXT_END)
        buffer_push(out, node->anchor == ANCHOR_TEXT_START ? '^' : '$');
    for (const struct node *child = node->child; child; child = child->next) {
        buffer_append_string(out, node->kind == NODE_SEQUENCE ? "" : "(");
        write_node(analysis, child, in_repeat || is_repeat, out);
        buffer_append_string(out, node->kind == NODE_SEQUENCE ? "" : ")");
        buffer_append_string(out, node->kind == NODE_CHOICE && child->next ? "|" : "");
    }
    if (is_repeat) {
        const int most = node->child && node_is_atom(node->child) ? MOST_COPIES : 1;
        buffer_printf(out, node->max > most ? "{%d,}" : "{%d,%d}", MIN(node->min, most),
                      MAX(node->max, 1));
    }
}

struct dfa *dfa_compile_superset(struct analysis analysis) {
    if (analysis.tree->spec->pattern.len > LONG_PATTERN)
        return NULL;
    struct localeinfo bytes = {.simple = true};
    memset(bytes.sbclen, 1, sizeof bytes.sbclen);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        bytes.sbctowc[byte] = byte;
    struct buffer pattern = {0};
    write_node(analysis, analysis.tree->root, false, &pattern);
    struct dfa *dfa = dfaalloc();
    dfasyntax(dfa, &bytes,
              (RE_SYNTAX_POSIX_EXTENDED & ~RE_DOT_NOT_NULL) | RE_BACKSLASH_ESCAPE_IN_LISTS, 0);
    dfa = try_to_compile(dfa, buffer_slice(&pattern));
    buffer_free(&pattern);
    return dfa;
}

static bool passes(struct dfa *dfa, struct slice text, bool *needs_regex) {
    // dfa puts a sentinel in the padding for the length of the call.
    return dfaexec(dfa, text.data, (char *)text.data + text.len, true, NULL, needs_regex) != NULL;
}

enum verdict dfa_test(struct dfa *dfa, struct slice text, bool decisive) {
    count_use(PATH_DFA);
    bool needs_regex = false;
    struct dfa *superset = dfasuperset(dfa);
    if (superset && !passes(superset, text, &needs_regex))
        return VERDICT_NONE;
    if (!decisive && (superset || !dfaisfast(dfa)))
        return VERDICT_UNSURE;
    if (!passes(dfa, text, &needs_regex))
        return VERDICT_NONE;
    return decisive && !needs_regex ? VERDICT_FOUND : VERDICT_UNSURE;
}

void dfa_free(struct dfa *dfa) {
    if (dfa)
        dfafree(dfa);
    free(dfa);
}
