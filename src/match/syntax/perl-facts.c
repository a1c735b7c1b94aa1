// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/perl-facts.h"

#include "match/syntax/perl-lexer.h"

struct string {
    char bytes[REQUIRED_SLACK];
    size_t len;
    size_t last_len; // of the character that a repeat would apply to
    bool ignore_case;
    bool leading;
};

// The letters left out have other cases beyond ASCII.
static bool can_join(const struct string *string, const struct perl_token *token) {
    const int byte = token->kind == PERL_CHAR ? slice_at(token->character, 0) : -1;
    return byte >= 0 && token->depth == 0 &&
           string->len + token->character.len <= sizeof string->bytes &&
           chars_valid(token->character) &&
           !(token->options.ignore_case && (byte >= 0x80 || one_of(byte, "iksIKS")));
}

static void join(struct string *string, const struct perl_token *token) {
    memcpy(string->bytes + string->len, token->character.data, token->character.len);
    string->len += string->last_len = token->character.len;
    string->ignore_case |= token->options.ignore_case;
}

static void keep_better(struct string *best, const struct string *string) {
    enum { LONG_ENOUGH = 2 };
    if (string->len > best->len && !(best->leading && best->len >= LONG_ENOUGH))
        *best = *string;
}

// Only characters outside all groups count.
static struct string best_string(const struct regex_spec *spec) {
    struct string best = {0};
    struct string string = {.leading = true};
    struct perl_lexer lexer = perl_lexer_new(spec);
    bool collecting = true;
    for (struct perl_token token; perl_lexer_next(&lexer, &token);) {
        if (lexer.is_unsure || (token.kind == PERL_BAR && token.depth == 0) ||
            (token.kind == PERL_UNKNOWN && token.text.data[0] == '('))
            return (struct string){0};
        if (token.kind == PERL_NOTHING)
            continue;
        // What is unknown may be a blank, with a repeat after it.
        if (token.kind == PERL_REPEAT || token.kind == PERL_UNKNOWN)
            string.len -= string.last_len;
        collecting &= token.kind != PERL_UNKNOWN;
        if (collecting && can_join(&string, &token)) {
            join(&string, &token);
            continue;
        }
        keep_better(&best, &string);
        string = (struct string){.leading = string.leading && string.len == 0 &&
                                            token.kind == PERL_ASSERTION};
    }
    keep_better(&best, &string);
    return best;
}

struct required *perl_required(const struct regex_spec *spec, struct pool *pool, bool *leading) {
    const struct string string = best_string(spec);
    *leading = string.leading && string.len > 0;
    if (string.len == 0)
        return NULL;
    struct required *required = pool_alloc(pool, sizeof *required);
    required->finder = (struct finder){{pool_copy(pool, (struct slice){string.bytes, string.len})},
                                       1,
                                       .fold_case = string.ignore_case};
    finder_prepare(&required->finder);
    return required;
}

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

static bool stops_at_newline(const struct perl_lexer *lexer, const struct perl_token *token) {
    return (token->kind == PERL_ITEM && token->text.data[0] == '.' && !token->options.dot_all) ||
           (slice_equal(token->text, slice_of("\\N")) && !slice_starts(lexer->rest, "{U"));
}

void perl_adapt(const struct regex_spec *spec, bool utf, struct buffer *out) {
    const bool nul_is_newline = spec->multiline && spec->nul_lines;
    struct perl_lexer lexer = perl_lexer_new(spec);
    for (struct perl_token token; perl_lexer_next(&lexer, &token);) {
        if (utf && token.kind == PERL_BRACKET && !lexer.is_unsure && token.options.ignore_case)
            fold_bracket(token.text, out);
        else if (nul_is_newline && stops_at_newline(&lexer, &token))
            buffer_append_string(out, "[^\\n\\x00]");
        else if (nul_is_newline && token.kind == PERL_NOTHING && token.text.data[0] == '#')
            buffer_push(out, ' ');
        else
            buffer_append(out, token.text);
    }
}
