// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/perl-adapt.h"

#include "chars.h"
#include "match/syntax/lexer.h"
#include "word-set.h"

static void fold_bracket(struct slice text, struct buffer *out) {
    static const char *const classes[] = {"[:upper:]", "[:lower:]", "[:^upper:]", "[:^lower:]"};
    bool quoted = false;
    for (size_t at = 0, len; at < text.len; at += len) {
        const struct slice rest = slice_from(text, at);
        const char *replacement = NULL;
        quoted = slice_starts(rest, "\\Q") || (quoted && !slice_starts(rest, "\\E"));
        len = rest.data[0] == '\\' && !quoted && rest.len > 1 ? 2 : 1;
        for (size_t i = 0; at > 0 && !quoted && i < sizeof classes / sizeof *classes; i++) {
            if (slice_starts(rest, classes[i])) {
                replacement = strchr(classes[i], '^') ? "\\P{L&}" : "\\p{L&}";
                len = strlen(classes[i]);
            }
        }
        buffer_append(out, replacement ? slice_of(replacement) : slice_range(rest, 0, len));
    }
}

// A callout cannot move on in the text. So there is a branch for each length that a key has, which
// takes so many characters. The branches form a binary tree, with the longer keys first, and a
// callout at each node says whether a key with one of its lengths starts here.
static void write_table(const struct word_set *keys, size_t offset, size_t least, size_t most,
                        struct buffer *out) {
    most = word_set_length_below(keys, most + 1);
    const size_t middle = least + (most - least) / 2;
    if (most <= least) {
        buffer_printf(out, "(?s:(?C{" PERL_KEY_CALLOUT "%zu %zu %zu}).{%zu})", offset, least, most,
                      least);
    } else if (word_set_length_below(keys, middle + 1) < least) {
        write_table(keys, offset, middle + 1, most, out);
    } else {
        buffer_printf(out, "(?:(?C{" PERL_KEY_CALLOUT "%zu %zu %zu})(?:", offset, least, most);
        write_table(keys, offset, middle + 1, most, out);
        buffer_push(out, '|');
        write_table(keys, offset, least, middle, out);
        buffer_append_string(out, "))");
    }
}

void perl_adapt(const struct regex_spec *spec, bool utf, struct buffer *out) {
    const bool nul_is_newline = spec->multiline && spec->nul_lines;
    struct lexer lexer = lexer_new(spec);
    for (struct token token; lexer_next(&lexer, &token);) {
        const struct word_set *keys = spec_keys_at(spec, token.text.data);
        if (keys)
            write_table(keys, (size_t)(token.text.data - spec->pattern.data), 1, SIZE_MAX - 1, out);
        else if (utf && token.kind == TOKEN_BRACKET && !lexer.is_unsure &&
                 token.options.ignore_case)
            fold_bracket(token.text, out);
        else if (nul_is_newline && perl_stops_at_newline(&token))
            buffer_append_string(out, "[^\\n\\x00]");
        else if (nul_is_newline && token.kind == TOKEN_NOTHING && token.text.data[0] == '#')
            buffer_push(out, ' ');
        else
            buffer_append(out, token.text);
    }
}
