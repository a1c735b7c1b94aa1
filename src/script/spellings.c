// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/spellings.h"

#include <wctype.h>

#include "chars.h"
#include "script/escapes.h"
#include "script/pattern.h"

// Which letters of a name are capitals.
struct capitals {
    bool first;
    bool initials; // of the later words
    bool others;
};

struct spelling {
    struct capitals capitals;
    const char *separator;
};

enum { AS_IT_IS, UPPER, LOWER }; // the order of char_case_variants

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
static bool has_other_case(struct slice text, int which) {
    wint_t cases[CASE_VARIANTS] = {0};
    if (text.len > 0)
        char_case_variants(char_code(text), cases);
    return cases[which] != cases[AS_IT_IS];
}

static void append_in_case(struct buffer *out, struct slice character, bool is_capital) {
    wint_t cases[CASE_VARIANTS];
    char bytes[MB_LEN_MAX];
    char_case_variants(char_code(character), cases);
    const size_t len = char_encode(cases[is_capital ? UPPER : LOWER], bytes);
    buffer_append(out, len > 0 ? (struct slice){bytes, len} : character);
}

// A word starts after a separator, and at a capital that follows a small letter or has one after
// it. So parseHTTPHeader has three words, and I18N has one.
static struct slice spell(struct parser *parser, struct slice name, struct spelling spelling) {
    struct buffer *out = &parser->scratch[0];
    bool follows_small_letter = false;
    out->len = 0;
    for (size_t at = 0; at < name.len; at += char_at(name, at).len) {
        const struct slice character = char_at(name, at);
        if (is_separator(character.data[0]))
            continue;
        const bool is_capital = has_other_case(character, LOWER);
        const bool starts_word =
            at > 0 &&
            (is_separator(name.data[at - 1]) ||
             (is_capital && (follows_small_letter ||
                             has_other_case(slice_from(name, at + character.len), UPPER))));
        buffer_append_string(out, starts_word ? spelling.separator : "");
        append_in_case(out, character,
                       at == 0       ? spelling.capitals.first
                       : starts_word ? spelling.capitals.initials
                                     : spelling.capitals.others);
        follows_small_letter =
            !is_capital && (follows_small_letter || has_other_case(character, UPPER));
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
    static const struct capitals kinds[KINDS] = {{false, false, false},
                                                 {true, true, true},
                                                 {true, true, false},
                                                 {false, true, false},
                                                 {true, false, false}};
    static const char *const separators[][SEPARATORS] = {{"_", "-", " ", ""}, {"", "_", "-", " "}};
    struct table *table = table_new(1 + (size_t)KINDS * SEPARATORS, &parser->program->pool);
    table_add(table, from, to);
    for (const struct capitals *kind = kinds; kind < kinds + KINDS; kind++) {
        const bool capitals_part_words = kind->initials && !kind->others;
        for (size_t i = 0; i < SEPARATORS; i++) {
            const struct spelling spelling = {*kind, separators[capitals_part_words][i]};
            add_unless_known(table, spell(parser, from, spelling), spell(parser, to, spelling));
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
