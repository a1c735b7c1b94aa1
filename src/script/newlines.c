// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/newlines.h"

#include "match/syntax/perl-tree.h"

bool makes_newline(const struct command *command) {
    if (one_of(command->letter, "GHN") || command_runs_shell(command))
        return true;
    // s/a\nb/c\nd/ cannot make the first one.
    if (command->letter == 's' && !needs_newline(command->substitution->regex))
        for (const struct part *part = command->substitution->parts; part; part = part->next)
            if (slice_has(part->text, '\n'))
                return true;
    for (size_t i = 0; command->letter == 'y' && i < command->transliteration->count; i++)
        if (slice_has(command->transliteration->pairs[i].to, '\n'))
            return true;
    return false;
}

bool may_bring_newline_back(const struct program *program) {
    for (size_t i = 0; i < program->count; i++)
        if (makes_newline(&program->commands[i]))
            return program_has(program, "bDgtTx");
    return false;
}

static bool node_needs_newline(const struct node *node) {
    if (node->nullable || node->kind == NODE_CHAR)
        return !node->nullable && slice_starts(node->text, "\n");
    const bool needs_all = node->kind == NODE_CHOICE;
    for (const struct node *child = node->child; child; child = child->next)
        if (node_needs_newline(child) != needs_all)
            return !needs_all;
    return needs_all;
}

bool needs_newline(const struct regex *regex) {
    const struct pattern *pattern = regex->pattern;
    if (!pattern || pattern->spec.nul_lines)
        return false;
    struct pool pool = {0};
    const struct tree tree = pattern->perl ? perl_tree_parse(&pattern->spec, &pool) : pattern->tree;
    const bool is_needed = tree.root && node_needs_newline(tree.root);
    pool_free(&pool);
    return is_needed;
}
