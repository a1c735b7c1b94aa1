// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// From a regex in the script to the pattern that the matcher gets. Everything that depends on
// the program's name or options is rewritten here, so the matcher knows only three dialects.
#include <config.h>

#include "script/pattern.h"

#include "chars.h"
#include "match/syntax/analysis.h"
#include "match/syntax/bracket.h"
#include "match/syntax/lexer.h"
#include "script/escapes.h"
#include "script/translate.h"

struct rewriting {
    struct parser *parser;
    struct regex *regex;
    struct regex_spec *spec;
    struct lexer lexer;
    struct buffer *out;
    bool basic;
    size_t groups;        // the script's, so far
    size_t hidden_groups; // around variables
    size_t depth;
    bool in_interval;
};

static void copy_bracket(struct rewriting *rewriting, struct slice bracket) {
    for (size_t i = 0; i < bracket.len; i++)
        if (starts_variable(rewriting->parser, slice_from(bracket, i)))
            fail(rewriting->parser, _("\\V{...} cannot be used inside brackets"));
    buffer_append(rewriting->out, bracket);
}

static void insert_posix_value(struct rewriting *rewriting, struct slice value) {
    struct parser *parser = rewriting->parser;
    // Half a character could swallow the backslash after it.
    if (locale.encoding == ENCODING_OTHER && !chars_valid(value))
        fail(parser, _("the value of a variable is not valid text in this locale"));

    const struct slice rest = rewriting->lexer.rest;
    const bool grouped =
        value.len == 0 ||
        (rest.len > 0 && one_of(posix_token(rewriting->lexer.spec, rest).symbol, "*+?{"));
    rewriting->hidden_groups += grouped;
    buffer_append_string(rewriting->out, !grouped ? "" : rewriting->basic ? "\\(" : "(");
    for (size_t at = 0; at < value.len; at += char_at(value, at).len) {
        if (one_of(value.data[at], rewriting->basic ? "\\.*[^$" : "\\.*[^$+?(){}|"))
            buffer_push(rewriting->out, '\\');
        buffer_append(rewriting->out, char_at(value, at));
    }
    buffer_append_string(rewriting->out, !grouped ? "" : rewriting->basic ? "\\)" : ")");
}

static void renumber_backref(struct rewriting *rewriting, size_t number) {
    if (number > rewriting->groups)
        fail(rewriting->parser, _("Invalid back reference"));
    size_t slot = rewriting->regex->slots[number];
    if (slot >= NUMBERED_GROUPS)
        fail(rewriting->parser, _("too many groups and variables before a back reference"));
    buffer_printf(rewriting->out, "\\%zu", slot);
}

// In POSIX mode GNU's escapes are ordinary characters, unless PSEDEXTBRE asks for them.
static void rewrite_gnu_escape(struct rewriting *rewriting, char letter) {
    const struct parser *parser = rewriting->parser;
    const char *asked_for = in_psed(parser) ? parser->script->psed_escapes : NULL;
    if (asked_for && one_of(letter, asked_for) && one_of(letter, "<>wWyB"))
        buffer_printf(rewriting->out, "\\%c", letter == 'y' ? 'b' : letter);
    else
        buffer_push(rewriting->out, letter);
}

// psed is stricter than gnulib about some operators, and takes a bound that comes first for text.
static void apply_psed_rules(struct rewriting *rewriting, struct token *token) {
    const struct slice before = buffer_slice(rewriting->out);
    if (token->symbol == ')' && rewriting->depth == 0)
        fail(rewriting->parser, _("Unmatched ) or \\)"));
    if (!rewriting->basic || token->symbol != '{')
        return;
    if (before.len == 0 || slice_equal(before, slice_of("^")))
        *token = (struct token){TOKEN_CHAR, .text = slice_of("{")};
    else if (!ascii_is_digit(slice_at(rewriting->lexer.rest, 0)))
        fail(rewriting->parser, _("Invalid content of \\{\\}"));
}

static void track_operator(struct rewriting *rewriting, int symbol) {
    if (symbol == '(') {
        rewriting->depth++;
        if (++rewriting->groups < NUMBERED_GROUPS)
            rewriting->regex->slots[rewriting->groups] += rewriting->hidden_groups;
    }
    if (symbol == ')' && rewriting->depth > 0)
        rewriting->depth--;
    if (one_of(symbol, "{}"))
        rewriting->in_interval = symbol == '{';
}

static void rewrite_posix_token(struct rewriting *rewriting, struct token token) {
    const struct slice text = token.text;
    const int escaped = text.data[0] == '\\' ? slice_at(text, 1) : 0;
    if (slice_equal(text, slice_of("[[:<:]]")) || slice_equal(text, slice_of("[[:>:]]"))) {
        buffer_printf(rewriting->out, "\\%c", text.data[3]);
    } else if (token.kind == TOKEN_BRACKET) {
        copy_bracket(rewriting, text);
    } else if (token.kind == TOKEN_UNKNOWN) { // a bracket that is never closed
        copy_bracket(rewriting, (struct slice){text.data, text.len + rewriting->lexer.rest.len});
        rewriting->lexer.rest.len = 0;
    } else if (one_of(escaped, "123456789") && rewriting->hidden_groups > 0) {
        renumber_backref(rewriting, (size_t)(escaped - '0'));
    } else if (one_of(escaped, "<>bBwWsS`'y") && in_posix_mode(rewriting->parser)) {
        rewrite_gnu_escape(rewriting, (char)escaped);
    } else {
        if (in_psed(rewriting->parser))
            apply_psed_rules(rewriting, &token);
        track_operator(rewriting, token.symbol);
        buffer_append(rewriting->out, token.text);
    }
}

static void insert_table(struct rewriting *rewriting, const struct table *table) {
    const bool ignores_case = rewriting->lexer.options[rewriting->lexer.depth].ignore_case;
    struct table_use *use = pool_alloc(&rewriting->parser->program->pool, sizeof *use);
    *use = (struct table_use){rewriting->out->len, table->index[ignores_case],
                              rewriting->spec->tables};
    rewriting->spec->tables = use;
    rewriting->regex->ignores_case |= ignores_case;
    buffer_push(rewriting->out, '.');
}

static void insert_variable(struct rewriting *rewriting) {
    struct lexer *lexer = &rewriting->lexer;
    if (rewriting->in_interval)
        fail(rewriting->parser, _("\\V{...} cannot be used as a repeat count"));
    size_t len = 0;
    const struct variable *variable = take_variable(rewriting->parser, lexer->rest, &len, NULL);
    lexer->rest = slice_from(lexer->rest, len);
    rewriting->regex->empty_len += !variable->table && variable->value.len == 0 ? len : 0;
    buffer_append_string(rewriting->out, lexer->quoted ? "\\E" : "");
    if (variable->table) {
        insert_table(rewriting, variable->table);
    } else if (in_perl_mode(rewriting->parser)) {
        buffer_append_string(rewriting->out, "(?-x:");
        append_perl_literal(rewriting->out, variable->value);
        buffer_push(rewriting->out, ')');
    } else {
        insert_posix_value(rewriting, variable->value);
    }
    buffer_append_string(rewriting->out, lexer->quoted ? "\\Q" : "");
}

static void rewrite_perl_token(struct rewriting *rewriting, struct token token) {
    if (token.kind == TOKEN_BRACKET)
        copy_bracket(rewriting, token.text);
    else
        buffer_append(rewriting->out, token.text);
}

// Fills in the pattern of `spec`, and returns the number of hidden groups.
static size_t rewrite(struct parser *parser, struct regex *regex, struct regex_spec *spec) {
    spec->contiguous = parser->script->personality == AS_SSED && !in_perl_mode(parser) &&
                       slice_starts(regex->decoded, "\\G");
    spec->pattern = slice_from(regex->decoded, spec->contiguous ? 2 : 0);
    struct rewriting rewriting = {parser,
                                  regex,
                                  spec,
                                  lexer_new(spec),
                                  &parser->scratch[0],
                                  .basic = spec->dialect == DIALECT_BASIC};
    rewriting.out->len = 0;
    for (struct token token; rewriting.lexer.rest.len > 0;) {
        if (starts_variable(parser, rewriting.lexer.rest))
            insert_variable(&rewriting);
        else if (lexer_next(&rewriting.lexer, &token))
            (in_perl_mode(parser) ? rewrite_perl_token : rewrite_posix_token)(&rewriting, token);
    }
    spec->pattern = pool_copy(&parser->program->pool, buffer_slice(rewriting.out));
    return rewriting.hidden_groups;
}

static struct regex *new_regex(struct parser *parser, struct slice written) {
    struct regex *regex = pool_alloc(&parser->program->pool, sizeof *regex);
    regex->written = written;
    regex->position = position_of(parser->source, written);
    regex->index = parser->program->regex_count++;
    for (size_t i = 0; i < NUMBERED_GROUPS; i++)
        regex->slots[i] = i;
    *parser->last_regex = regex;
    parser->last_regex = &regex->next;
    return regex;
}

// Such as [A-z]: in order by code, but not of two digits or two letters of one case.
static bool has_range_of_codes(struct slice text) {
    struct bracket bracket = bracket_open(text);
    for (struct bracket_item item; bracket_next(&bracket, &item);) {
        if (item.kind != ITEM_RANGE || item.first.len == 0 || item.last.len == 0)
            continue;
        const int first = slice_at(item.first, 0);
        const int last = slice_at(item.last, 0);
        if (first <= last && (last >= 0x80 || first >> 5 != last >> 5 || !ascii_is_word(first)))
            return true;
    }
    return false;
}

static bool locale_refuses_range(struct parser *parser, const struct regex_spec *spec) {
    if (spec->dialect == DIALECT_PERL || (locale.encoding == ENCODING_BYTES && !locale.collates))
        return false;
    struct lexer lexer = lexer_new(spec);
    for (struct token token; lexer_next(&lexer, &token);)
        if (token.kind == TOKEN_BRACKET && has_range_of_codes(token.text) &&
            !charset_examine(&parser->program->match_cache.sets, spec, token.text).valid)
            return true;
    return false;
}

_Noreturn static void report(struct parser *parser, const struct regex *regex,
                             const struct regex_spec *spec, struct regex_error *error) {
    parser->error->detail = regex->written;
    parser->error->caret = regex->position;
    if (error->offset != UNSET && slice_equal(spec->pattern, regex->written))
        parser->error->caret.offset += error->offset;
    struct slice message = pool_take(&parser->program->pool, &error->message);
    if (error->from_dfa)
        fail_bare(parser, FAULT_REGEX, "%s", message.data);
    fail_with(parser, locale_refuses_range(parser, spec) ? FAULT_RANGE : FAULT_REGEX, "%s",
              message.data);
}

// gnulib knows no tables, so our own engines have to be able to read the regex and every text.
static void check_tables(struct parser *parser, const struct pattern *pattern) {
    if (locale.encoding == ENCODING_OTHER)
        fail(parser, _("a table or the flag `C' needs a UTF-8 or single-byte locale"));
    if (pattern->perl ? !chars_valid(pattern->spec.pattern)
                      : !can_analyse(&pattern->tree) || pattern->tree.has_minimal_repeat)
        fail(parser, _("a table or the flag `C' cannot go with this regex, as with the flag `M' "
                       "under -z; see LIMITS in the manual"));
}

struct regex *compile_regex(struct parser *parser, struct delimited pattern,
                            struct regex_spec flags) {
    struct regex *regex = new_regex(parser, pattern.written);
    if (pattern.text.len == 0) {
        if (flags.ignore_case || flags.multiline || flags.dot_all || flags.free_spacing)
            fail(parser, _("cannot specify modifiers on empty regexp"));
        parser->program->uses_empty_regex = true;
        return regex;
    }

    struct regex_spec spec = flags;
    regex->ignores_case = flags.ignore_case;
    spec.dialect = parser->source->syntax.dialect;
    spec.conformance = parser->conformance;
    spec.minimal_repeats = in_posix_2024_mode(parser) && spec.dialect == DIALECT_EXTENDED;
    spec.written_for_nul = parser->source->syntax.nul_lines;
    spec.nul_lines = parser->script->syntax.nul_lines;
    // PCRE2 reads escapes itself, which is why \x2e is a literal dot there.
    regex->decoded =
        in_perl_mode(parser) ? pattern.text : decode_escapes(parser, pattern.text, IN_REGEX);
    const size_t hidden_groups = rewrite(parser, regex, &spec);

    struct regex_error error;
    regex->pattern = pattern_compile(&spec, &parser->program->match_cache, &error);
    if (regex->pattern && spec.tables)
        check_tables(parser, regex->pattern);
    if (regex->pattern && regex->pattern->tree.root && regex->pattern->tree.has_minimal_repeat) {
        spec = as_perl_style(&regex->pattern->tree, &parser->program->pool);
        pattern_free(regex->pattern);
        regex->pattern = pattern_compile(&spec, &parser->program->match_cache, &error);
    }
    if (!regex->pattern)
        report(parser, regex, &spec, &error);
    regex->group_count = regex->pattern->group_count - hidden_groups;
    parser->program->has_empty_variable |= regex->empty_len > 0;
    return regex;
}
