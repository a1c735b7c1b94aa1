// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/bracket.h"

#include "chars.h"

struct bracket bracket_open(struct slice text) {
    bool negated = slice_at(text, 1) == '^';
    return (struct bracket){.text = text, .at = negated ? 2 : 1, .negated = negated};
}

// Reads [:name:], [.name.] or [=name=].
static bool read_name(struct bracket *bracket, struct bracket_item *item) {
    const struct slice text = bracket->text;
    const int mark = slice_at(text, bracket->at + 1);
    for (size_t end = bracket->at + 2; end < text.len; end += char_at(text, end).len) {
        if (text.data[end] == mark && slice_at(text, end + 1) == ']') {
            item->kind = mark == ':' ? ITEM_CLASS : mark == '=' ? ITEM_EQUIVALENCE : ITEM_CHAR;
            item->symbolic = mark == '.';
            item->first = slice_range(text, bracket->at + 2, end);
            bracket->at = end + 2;
            return true;
        }
    }
    return false;
}

static bool read_element(struct bracket *bracket, struct bracket_item *item) {
    const struct slice text = bracket->text;
    if (bracket->at >= text.len)
        return false;
    if (text.data[bracket->at] == '[' && one_of(slice_at(text, bracket->at + 1), ":.="))
        return read_name(bracket, item);
    *item = (struct bracket_item){.kind = ITEM_CHAR, .first = char_at(text, bracket->at)};
    bracket->at += item->first.len;
    return true;
}

bool bracket_next(struct bracket *bracket, struct bracket_item *item) {
    const struct slice text = bracket->text;
    bool is_first = bracket->at == (bracket->negated ? 2 : 1);
    if (slice_at(text, bracket->at) == ']' && !is_first) {
        bracket->at++;
        bracket->closed = true;
        return false;
    }
    if (!read_element(bracket, item))
        return false;
    if (item->kind != ITEM_CHAR || slice_at(text, bracket->at) != '-' ||
        slice_at(text, bracket->at + 1) == ']')
        return true;

    struct bracket_item last;
    bracket->at++;
    if (!read_element(bracket, &last))
        return false;
    item->kind = ITEM_RANGE;
    item->last = last.first;
    item->symbolic |= last.symbolic || last.kind != ITEM_CHAR;
    return true;
}

size_t bracket_length(struct slice text) {
    struct bracket bracket = bracket_open(text);
    struct bracket_item item;
    while (bracket_next(&bracket, &item))
        continue;
    return bracket.closed ? bracket.at : 0;
}

// PCRE2 passes over \E and \Q\E when it looks for a leading ^ or ].
static size_t skip_empty_quotes(struct slice text, size_t at) {
    while (slice_starts(slice_from(text, at), "\\E") ||
           slice_starts(slice_from(text, at), "\\Q\\E"))
        at += 2;
    return at;
}

// Of what stands between the brackets of a Perl-style class.
static size_t perl_item_length(struct slice text) {
    if (slice_starts(text, "\\Q")) {
        const char *end = memmem(text.data, text.len, "\\E", 2);
        return end ? (size_t)(end - text.data) + 2 : text.len;
    }
    if (text.data[0] == '\\')
        return slice_at(text, 1) == 'c' ? 3 : 2;
    size_t end = slice_starts(text, "[:^") ? 3 : 2;
    while (ascii_is_letter(slice_at(text, end)) || (end == 2 && one_of(slice_at(text, end), "<>")))
        end++;
    return slice_starts(text, "[:") && slice_starts(slice_from(text, end), ":]") ? end + 2 : 1;
}

size_t perl_bracket_length(struct slice text) {
    size_t at = skip_empty_quotes(text, 1);
    if (slice_at(text, at) == '^')
        at = skip_empty_quotes(text, at + 1);
    at += slice_at(text, at) == ']';
    while (at < text.len && text.data[at] != ']')
        at += perl_item_length(slice_from(text, at));
    return at < text.len ? at + 1 : text.len;
}
