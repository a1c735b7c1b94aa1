// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/perl-adapt.h"

#include "chars.h"
#include "match/syntax/lexer.h"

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

void perl_adapt(const struct regex_spec *spec, bool utf, struct buffer *out) {
    const bool nul_is_newline = spec->multiline && spec->nul_lines;
    struct lexer lexer = lexer_new(spec);
    for (struct token token; lexer_next(&lexer, &token);) {
        if (utf && token.kind == TOKEN_BRACKET && !lexer.is_unsure && token.options.ignore_case)
            fold_bracket(token.text, out);
        else if (nul_is_newline && perl_stops_at_newline(&token))
            buffer_append_string(out, "[^\\n\\x00]");
        else if (nul_is_newline && token.kind == TOKEN_NOTHING && token.text.data[0] == '#')
            buffer_push(out, ' ');
        else
            buffer_append(out, token.text);
    }
}
