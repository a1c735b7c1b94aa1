// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Regexes and the s command in Perl.
#include <config.h>

#include "s2p/regex.h"

#include <stdlib.h>

#include "match/syntax/lexer.h"
#include "minmax.h"
#include "s2p/proof.h"
#include "script/translate.h"
#include "xalloc.h"

static const char regex_special[] = "/.*+?()[]{}|^";
static const char bracket_special[] = "/[]^-";

static const struct regex_spec *spec_of(const struct regex *regex) {
    return &regex->pattern->spec;
}

static bool is_perl(const struct regex *regex) {
    return spec_of(regex)->dialect == DIALECT_PERL;
}

// What a dot and a negated bracket do not match.
static void write_exclusions(struct buffer *out, const struct regex_spec *spec, bool newline) {
    buffer_append_string(out, spec->multiline && newline ? "\\n" : "");
    buffer_append_string(out, spec->multiline && spec->nul_lines ? "\\0" : "");
    buffer_append_string(out, locale.encoding == ENCODING_UTF8 ? "\\p{Cs}" : "");
}

static void write_member(struct buffer *out, struct slice text) {
    append_perl_text(out, text, bracket_special);
}

static void write_set(struct buffer *out, const struct regex_spec *spec, struct slice text) {
    const bool excludes = spec->multiline || locale.encoding == ENCODING_UTF8;
    const bool is_dot = text.data[0] == '.';
    if (text.data[0] == '[') {
        translate_bracket(out, text, write_member);
        if (text.data[1] == '^')
            write_exclusions(out, spec, true);
        buffer_push(out, ']');
    } else if (!excludes || (!is_dot && one_of(text.data[1], "ws"))) {
        buffer_append(out, text);
    } else {
        buffer_append_string(out, is_dot ? "[^" : text.data[1] == 'W' ? "[^\\w" : "[^\\s");
        write_exclusions(out, spec, is_dot);
        buffer_push(out, ']');
    }
}

static void write_leaf(const struct translation *translation, const struct node *leaf) {
    const struct regex_spec *spec = translation->context;
    const bool by_nul = spec->multiline && spec->nul_lines;
    if (leaf->kind == NODE_CHAR)
        append_perl_text(translation->out, leaf->text, regex_special);
    else if (leaf->kind == NODE_SET)
        write_set(translation->out, spec, leaf->text);
    else if (by_nul && (leaf->anchor == ANCHOR_TEXT_START || leaf->anchor == ANCHOR_LINE_START))
        buffer_append_string(translation->out, "(?<![^\\0])");
    else if (by_nul && (leaf->anchor == ANCHOR_TEXT_END || leaf->anchor == ANCHOR_LINE_END))
        buffer_append_string(translation->out, "(?![^\\0])");
    else
        buffer_append_string(translation->out, translate_anchor(leaf->anchor));
}

// How deep such loops nest; more than any limit if one cannot be written for any length.
static size_t depth_of_counted_loops(const struct tree *tree, const struct node *node) {
    size_t depth = 0;
    for (const struct node *child = node->child; child; child = child->next) {
        const size_t here = depth_of_counted_loops(tree, child);
        depth = MAX(depth, here);
    }
    if (!node->child || !is_counted_loop(node))
        return depth;
    return depth + (node->child->nullable || tree->backref_count > 0 ? MOST_NESTING : 1);
}

// Each level triples the length of the pattern.
static bool has_limited_loop(const struct tree *tree) {
    return depth_of_counted_loops(tree, tree->root) > 2;
}

// Perl gives up on a long loop with a warning that does not say where. The helper does.
static bool is_watched(const struct regex *regex) {
    if (!is_perl(regex))
        return has_limited_loop(&regex->pattern->tree);
    struct lexer lexer = lexer_new(spec_of(regex));
    enum token_kind last = TOKEN_NOTHING;
    for (struct token token; lexer_next(&lexer, &token);) {
        if (token.kind == TOKEN_REPEAT && last != TOKEN_CHAR && last != TOKEN_BRACKET &&
            last != TOKEN_ITEM && last != TOKEN_REPEAT)
            return true;
        last = token.kind == TOKEN_NOTHING ? last : token.kind;
    }
    return false;
}

// The part between the slashes.
static void emit_pattern(struct generator *generator, const struct regex *regex) {
    if (is_watched(regex))
        emit(generator, "${\\ watch_regex($name_%zu)}", regex->index);
    if (is_perl(regex)) {
        emit(generator, "$regex_%zu", regex->index);
        return;
    }
    translate(&(struct translation){generator->out, write_leaf, spec_of(regex),
                                    .lengthens_loops = !has_limited_loop(&regex->pattern->tree)},
              regex->pattern->tree.root);
}

static void emit_flags(struct generator *generator, const struct regex *regex) {
    if (!is_perl(regex))
        emit(generator, spec_of(regex)->ignore_case ? "si" : "s");
}

static void emit_slashed(struct generator *generator, const char *prefix,
                         const struct regex *regex) {
    emit(generator, "%s/", prefix);
    emit_pattern(generator, regex);
    emit(generator, "/");
    emit_flags(generator, regex);
}

// An expression for the compiled regex.
static void emit_regex(struct generator *generator, const struct regex *regex) {
    if (!regex->pattern) {
        emit(generator, "the_last_regex()");
        return;
    }
    const bool remembered = generator->program->uses_empty_regex;
    emit(generator, "%s", remembered ? "($last_regex = " : "");
    emit_slashed(generator, "qr", regex);
    emit(generator, "%s", remembered ? ")" : "");
}

void emit_match(struct generator *generator, const struct regex *regex) {
    if (generator->program->uses_empty_regex) {
        emit(generator, "$_ =~ ");
        emit_regex(generator, regex);
    } else {
        emit_slashed(generator, "", regex);
    }
}

// As below, for the inside of a class.
static void adapt_perl_bracket(struct slice text, struct buffer *out) {
    bool quoted = false;
    for (struct slice part; text.len > 0; text = slice_from(text, part.len)) {
        const bool switches = slice_starts(text, "\\E") || (!quoted && slice_starts(text, "\\Q"));
        const bool is_escape = switches || (!quoted && text.data[0] == '\\' && text.len > 1);
        part = slice_range(text, 0, is_escape + char_at(text, is_escape).len);
        if (switches)
            quoted = text.data[1] == 'Q';
        else if (quoted)
            append_perl_literal(out, part);
        else
            buffer_append(out, part);
    }
}

// \Q and \E belong to Perl's string syntax, so a pattern from a string has to do without them.
// And in Perl, ^ does not match after a newline that ends the text.
static void adapt_perl_pattern(const struct regex_spec *spec, struct buffer *out) {
    struct lexer lexer = lexer_new(spec);
    for (struct token token; lexer_next(&lexer, &token);) {
        const struct slice text = token.text;
        const bool is_of_lines = token.kind == TOKEN_ASSERTION && token.options.multiline;
        const bool by_nul = spec->multiline && spec->nul_lines;
        if (token.kind == TOKEN_CHAR && lexer.quoted) {
            append_perl_literal(out, text);
        } else if (token.kind == TOKEN_BRACKET) {
            adapt_perl_bracket(text, out);
        } else if (is_of_lines && text.data[0] == '^') {
            buffer_append_string(out, by_nul ? "(?<![^\\0])" : "(?<![^\\n])");
        } else if (is_of_lines && by_nul && text.data[0] == '$') {
            buffer_append_string(out, "(?![^\\0])");
        } else if (token.kind != TOKEN_NOTHING || text.data[0] != '\\') {
            buffer_append(out, text);
        }
    }
}

// The pattern is compiled from a string at run time, where Perl refuses any code in it.
static void declare_perl_regex(struct generator *generator, const struct regex *regex) {
    const struct regex_spec *spec = spec_of(regex);
    struct buffer pattern = {0};
    adapt_perl_pattern(spec, &pattern);
    emit(generator, "my $regex_%zu = do { my $pattern = ", regex->index);
    emit_string(generator, buffer_slice(&pattern));
    emit(generator, "; qr/(?:)$pattern/%s%s%s%s };\n", spec->ignore_case ? "i" : "",
         spec->multiline ? "m" : "", spec->dot_all ? "s" : "", spec->free_spacing ? "x" : "");
    buffer_free(&pattern);
}

// When a repetition passes a group by, sed keeps the group's text from an earlier one; Perl may
// not.
static bool may_skip_group(const struct node *node, bool in_loop, bool skippable) {
    if (node->kind == NODE_GROUP && skippable)
        return true;
    skippable |=
        in_loop && (node->kind == NODE_CHOICE || (node->kind == NODE_REPEAT && node->min == 0));
    in_loop |= node->kind == NODE_REPEAT && node->max > 1;
    for (const struct node *child = node->child; child; child = child->next)
        if (may_skip_group(child, in_loop, skippable))
            return true;
    return false;
}

// For each regex, whether a replacement may refer to its groups. Free the result.
static bool *find_users_of_groups(const struct program *program) {
    bool *is_used = xzalloc(program->regex_count + 1);
    bool by_empty_regex = false; // which may stand for any
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        if (command->letter == 's' && command->substitution->want == WANT_GROUPS) {
            is_used[command->substitution->regex->index] = true;
            by_empty_regex |= !command->substitution->regex->pattern;
        }
    }
    return by_empty_regex ? memset(is_used, true, program->regex_count) : is_used;
}

static void check_posix_regex(const struct program *program, const struct regex *regex,
                              bool uses_groups) {
    const struct tree *tree = &regex->pattern->tree;
    struct buffer name = {0};
    buffer_printf(&name, "/%.*s/", (int)regex->written.len, regex->written.data);
    if (!tree->root)
        diag_exit(STATUS_USAGE, _("cannot translate the regex %s"), buffer_string(&name));
    const bool extent_matters = spec_of(regex)->substitutes || program->uses_empty_regex;
    if (extent_matters && !first_match_is_right(tree))
        diag_warn(_("warning: Perl takes the first match of %s, which may not be the longest"),
                  buffer_string(&name));
    else if ((uses_groups || tree->backref_count > 0) && may_skip_group(tree->root, false, false))
        diag_warn(_("warning: in %s, Perl may forget a group that the last repetition passes by"),
                  buffer_string(&name));
    buffer_free(&name);
}

void emit_regex_declarations(struct generator *generator) {
    bool *uses_groups = find_users_of_groups(generator->program);
    for (const struct regex *regex = generator->program->regexes; regex; regex = regex->next) {
        if (regex->pattern && is_perl(regex))
            declare_perl_regex(generator, regex);
        else if (regex->pattern)
            check_posix_regex(generator->program, regex, uses_groups[regex->index]);
        if (regex->pattern && is_watched(regex)) {
            emit(generator, "my $name_%zu = ", regex->index);
            emit_string(generator, regex->written);
            emit(generator, ";\n");
        }
    }
    free(uses_groups);
}

// For a place between double quotes or slashes. After a variable, [ { and -> would subscript it.
static void emit_part(struct generator *generator, const struct part *part, const char *special) {
    append_perl_text(generator->out, part->text, special);
    if (part->group_name)
        buffer_printf(generator->out, "$+{%s}", part->group_name); // only word characters
    else if (part->group != UNSET)
        buffer_printf(generator->out,
                      part->group == 0                ? "${&}"
                      : part->group < NUMBERED_GROUPS ? "${%zu}"
                                                      : "${\\ $%zu}",
                      part->group);
}

static const char *function_for(enum letter_case letter_case) {
    return letter_case == CASE_UPPER ? "to_upper" : "to_lower";
}

static void emit_part_in_case(struct generator *generator, const struct part *part) {
    if (part->rest != CASE_KEEP)
        emit(generator, "%s(", function_for(part->rest));
    emit(generator, "\"");
    emit_part(generator, part, "\"[{-");
    emit(generator, part->rest != CASE_KEEP ? "\")" : "\"");
}

static void emit_replacement_expression(struct generator *generator, const struct part *part) {
    bool is_first = true;
    for (; part; part = part->next) {
        const bool has_group = part->group != UNSET || part->group_name;
        if (part->text.len == 0 && !has_group)
            continue;
        emit(generator, "%s", is_first ? "" : " . ");
        is_first = false;
        if (part->first == CASE_KEEP) {
            emit_part_in_case(generator, part);
            continue;
        }
        emit(generator, "change_first(\\&%s, ", function_for(part->first));
        emit_part_in_case(generator, part);
        // \u and \l reach across one empty group.
        if (part->text.len == 0 && part->next && part->next->first == CASE_KEEP) {
            emit(generator, " . ");
            emit_part_in_case(generator, part = part->next);
        }
        emit(generator, ")");
    }
    emit(generator, "%s", is_first ? "''" : "");
}

// Whether Perl's own s/// does just what sed's does.
static bool is_native(const struct generator *generator, const struct substitution *substitution) {
    if (generator->program->uses_empty_regex || substitution->changes_case ||
        substitution->occurrence > 1)
        return false;
    const struct tree *tree = &substitution->regex->pattern->tree;
    return !substitution->global || (tree->root && !tree->root->nullable);
}

void emit_substitution(struct generator *generator, const struct substitution *substitution) {
    if (is_native(generator, substitution)) {
        emit(generator, "s/");
        emit_pattern(generator, substitution->regex);
        emit(generator, "/");
        for (const struct part *part = substitution->parts; part; part = part->next)
            emit_part(generator, part, "/[{-");
        emit(generator, substitution->global ? "/g" : "/");
        emit_flags(generator, substitution->regex);
        return;
    }
    emit(generator, "substitute(");
    emit_regex(generator, substitution->regex);
    emit(generator, ", %ju, %d, sub { ",
         substitution->occurrence > 0 ? substitution->occurrence : 1, substitution->global);
    emit_replacement_expression(generator, substitution->parts);
    emit(generator, " })");
}
