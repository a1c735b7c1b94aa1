// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/newlines.h"

#include "match/syntax/lexer.h"

static bool makes_newline(const struct command *command) {
    if (one_of(command->letter, "GHN") || command_runs_shell(command))
        return true;
    if (command->letter == 's')
        for (const struct part *part = command->substitution->parts; part; part = part->next)
            if (slice_has(part->text, '\n'))
                return true;
    for (size_t i = 0; command->letter == 'y' && i < command->transliteration->count; i++)
        if (slice_has(command->transliteration->pairs[i].to, '\n'))
            return true;
    return false;
}

bool may_make_newline(const struct program *program) {
    for (size_t i = 0; i < program->count; i++)
        if (makes_newline(&program->commands[i]))
            return true;
    return false;
}

bool keeps_every_line(const struct program *program) {
    for (size_t i = 0; i < program->count; i++)
        if (!one_of(program->commands[i].letter, "#:{}=abFhHilnpPrRstTwWyz"))
            return false;
    return !program->quiet;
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

// Only what stands outside all groups, in a pattern without alternatives there.
static bool perl_needs_newline(const struct regex_spec *spec) {
    struct lexer lexer = lexer_new(spec);
    bool is_needed = false;
    for (struct token token; lexer_next(&lexer, &token);) {
        if ((token.depth == 0 && (token.kind == TOKEN_BAR || token.kind == TOKEN_UNKNOWN)) ||
            slice_starts(token.text, "(*ACCEPT"))
            return false;
        is_needed |= token.depth == 0 && slice_equal(token.text, slice_of("\\n")) &&
                     !one_of(slice_at(lexer.rest, 0), "?*{") && !token.options.free_spacing;
    }
    return is_needed;
}

bool needs_newline(const struct regex *regex) {
    const struct pattern *pattern = regex->pattern;
    if (!pattern || pattern->spec.nul_lines)
        return false;
    return pattern->perl ? perl_needs_newline(&pattern->spec)
                         : pattern->tree.root && node_needs_newline(pattern->tree.root);
}
