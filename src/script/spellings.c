// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/spellings.h"

#include <wctype.h>

#include "chars.h"
#include "script/escapes.h"
#include "script/pattern.h"

// Of the letters of a name.
struct cases {
    enum letter_case first;
    enum letter_case initials; // of the later words
    enum letter_case others;
};

static bool is_separator(int byte) {
    return one_of(byte, "_- ");
}

// Marks that take no room, such as the vowel signs of Hindi, belong to their letters.
static bool is_name(struct slice text) {
    bool needs_letter = true;
    for (size_t at = 0; at < text.len; at += char_at(text, at).len) {
        const struct slice character = char_at(text, at);
        const bool is_letter = iswalnum(char_decode(character).code) ||
                               (character.len > 1 && chars_width(character) == 0);
        if (!is_letter && (needs_letter || !is_separator(character.data[0])))
            return false;
        needs_letter = !is_letter;
    }
    return !needs_letter;
}

// Whether `text` starts with a letter that has such another case.
static bool has_other_case(struct slice text, enum letter_case other) {
    char bytes[MB_LEN_MAX];
    return text.len > 0 &&
           !slice_equal(char_at(text, 0),
                        (struct slice){bytes, case_convert(other, char_at(text, 0), bytes)});
}

// A word starts after a separator, and at a capital that follows a small letter or has one after
// it. So parseHTTPHeader has three words, and I18N has one.
static struct slice spell(struct parser *parser, struct slice name, struct cases cases,
                          const char *separator) {
    struct buffer *out = &parser->scratch[0];
    char bytes[MB_LEN_MAX];
    bool follows_small_letter = false;
    out->len = 0;
    for (size_t at = 0; at < name.len; at += char_at(name, at).len) {
        const struct slice character = char_at(name, at);
        if (is_separator(character.data[0]))
            continue;
        const bool is_capital = has_other_case(character, CASE_LOWER);
        const bool starts_word =
            at > 0 &&
            (is_separator(name.data[at - 1]) ||
             (is_capital && (follows_small_letter ||
                             has_other_case(slice_from(name, at + character.len), CASE_UPPER))));
        buffer_append_string(out, starts_word ? separator : "");
        const enum letter_case letter_case = at == 0       ? cases.first
                                             : starts_word ? cases.initials
                                                           : cases.others;
        // An ASCII name is taken for code, in which i and I are a pair even in a Turkish locale.
        if (one_of(*character.data, "iI") && scan_non_ascii(name) == name.len)
            buffer_push(out, letter_case == CASE_UPPER ? 'I' : 'i');
        else
            buffer_append(out, (struct slice){bytes, case_convert(letter_case, character, bytes)});
        follows_small_letter =
            !is_capital && (follows_small_letter || has_other_case(character, CASE_UPPER));
    }
    return pool_copy(&parser->program->pool, buffer_slice(out));
}

static void add_unless_known(struct table *table, struct slice key, struct slice value) {
    for (size_t i = 0; i < table->count; i++)
        if (slice_equal(table->keys[i], key))
            return;
    table_add(table, key, value);
}

// One word looks the same with every separator, so there the first decides: Tree becomes
// SyntaxTree, and TREE becomes SYNTAX_TREE.
static const struct table *table_of_spellings(struct parser *parser, struct slice from,
                                              struct slice to) {
    enum { KINDS = 5, SEPARATORS = 4 };
    static const struct cases kinds[KINDS] = {{CASE_LOWER, CASE_LOWER, CASE_LOWER},
                                              {CASE_UPPER, CASE_UPPER, CASE_UPPER},
                                              {CASE_UPPER, CASE_UPPER, CASE_LOWER},
                                              {CASE_LOWER, CASE_UPPER, CASE_LOWER},
                                              {CASE_UPPER, CASE_LOWER, CASE_LOWER}};
    static const char *const separators[][SEPARATORS] = {{"_", "-", " ", ""}, {"", "_", "-", " "}};
    struct table *table = table_new(1 + (size_t)KINDS * SEPARATORS, &parser->program->pool);
    table_add(table, from, to);
    for (const struct cases *kind = kinds; kind < kinds + KINDS; kind++) {
        for (size_t i = 0; i < SEPARATORS; i++) {
            const char *separator = separators[kind->initials != kind->others][i];
            add_unless_known(table, spell(parser, from, *kind, separator),
                             spell(parser, to, *kind, separator));
        }
    }
    table_index(table, &parser->program->pool);
    return table;
}

static bool is_anchor_at(struct slice text, size_t at, const char *letters) {
    return slice_at(text, at) == '\\' && one_of(slice_at(text, at + 1), letters);
}

void compile_spellings(struct parser *parser, struct substitution *substitution,
                       struct delimited pattern, struct regex_spec flags) {
    // Beside a letter, \< and \> mean what \b does, which -R has too.
    static const char anchored[] = "\\b.\\b";
    const struct slice written = pattern.text;
    const size_t before = is_anchor_at(written, 0, "b<") ? strlen("\\b") : 0;
    const size_t after = written.len > before + 1 && is_anchor_at(written, written.len - 2, "b>")
                             ? strlen("\\b")
                             : 0;
    const struct slice from =
        expand_variables(parser, slice_range(written, before, written.len - after));
    if (parser->script->personality == AS_S2P)
        fail(parser, _("the flag `C' cannot be translated to Perl"));
    if (!is_name(from))
        fail(parser, _("with the flag `C', the regex has to be words of letters and digits, with "
                       "at most \\b, \\< or \\> around them"));
    if (!substitution->constant.data || !is_name(substitution->constant))
        fail(parser, _("with the flag `C', the replacement has to be words of letters and digits"));

    struct pool *pool = &parser->program->pool;
    struct table_use *use = pool_alloc(pool, sizeof *use);
    const struct table *table = table_of_spellings(parser, from, substitution->constant);
    *use = (struct table_use){before, .keys = table->index[flags.ignore_case]};
    flags.tables = use;
    pattern.text =
        pool_copy(pool, (struct slice){strchr(anchored, '.') - before, before + 1 + after});
    substitution->regex = compile_regex(parser, pattern, flags);
    substitution->regex->decoded = written;
    *substitution->parts = (struct part){slice_range(from, 0, 0), .table = table};
    substitution->constant = (struct slice){0};
    substitution->looks_up = true;
}
