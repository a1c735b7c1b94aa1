// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Regexes that seem written in another dialect. All of them are valid, so these are guesses, and
// a guess is made only where the literal reading is the unlikely one.
#include <config.h>

#include "lint/regexes.h"

#include "match/syntax/lexer.h"

struct view {
    struct slice written;
    bool basic;
    bool knows_basic;     // uses \( or \{, so its author spells operators the basic way
    bool writes_bar;      // its command does, so a bar is a character of the text
    struct slice earlier; // the item before the previous one
    struct slice previous;
    struct slice item;
    struct slice rest; // after the item
};

static bool is(struct slice item, const char *text) {
    return slice_equal(item, slice_of(text));
}

static const char *posix_for(int letter) {
    static const char letters[] = "dDhHAzZR";
    static const char *const forms[] = {"[0-9]", "[^0-9]", "[[:blank:]]", "[^[:blank:]]",
                                        "^",     "$",      "$",           "\\n"};
    return one_of(letter, letters) ? forms[strchr(letters, letter) - letters] : NULL;
}

static void check_escape(struct linter *linter, const struct view *view) {
    const int letter = slice_at(view->item, 1);
    if (escapes_delimiter(view->written, view->item) ||
        (letter == 'd' && ascii_is_digit(slice_at(view->rest, 0))))
        return;
    if (posix_for(letter))
        warn(linter, view->item.data, _("\\%c is Perl syntax; write %s, or use -R"), letter,
             posix_for(letter));
    else if (one_of(letter, "KQ") || (one_of(letter, "pP") && slice_starts(view->rest, "{")))
        warn(linter, view->item.data, _("\\%c is Perl syntax; use -R"), letter);
}

static void check_bracket(struct linter *linter, struct slice bracket) {
    for (size_t at = 1; at + 2 < bracket.len; at++) {
        if (bracket.data[at] != '\\')
            continue;
        const int letter = slice_at(bracket, ++at);
        if (!one_of(letter, "dsw") || (letter == 'd' && ascii_is_digit(slice_at(bracket, at + 1))))
            continue;
        warn(linter, bracket.data + at - 1,
             _("inside brackets \\%c is Perl syntax; write %s, or use -R"), letter,
             letter == 'd'   ? "0-9"
             : letter == 's' ? "[:space:]"
                             : "[:alnum:]_");
    }
}

static bool is_class(struct slice item) {
    return is(item, ".") || (item.len > 2 && item.data[0] == '[') ||
           (item.len == 2 && item.data[0] == '\\' && one_of(item.data[1], "wWsSd"));
}

static bool is_word_char(struct slice item) {
    return item.len == 1 && ascii_is_word(item.data[0]);
}

static bool follows_repeat(const struct view *view) {
    if (view->basic)
        return is(view->previous, "*") || is(view->previous, "\\+");
    return view->previous.len == 1 && one_of(view->previous.data[0], "*+?}");
}

static bool starts_count(struct slice text) {
    size_t len = 0;
    while (one_of(slice_at(text, len), "0123456789,"))
        len++;
    return ascii_is_digit(slice_at(text, 0)) && slice_at(text, len) == '}';
}

static bool looks_like_repeat(const struct view *view) {
    const int next = slice_at(view->rest, 0);
    if (one_of(next, "*=+?") || slice_starts(view->rest, "\\("))
        return false;
    const bool is_plus = view->item.data[0] == '+';
    const bool is_query = view->item.data[0] == '?';
    // A question, or the query of a URL.
    if (is_query && (next == -1 || one_of(next, "$ >") || slice_has(view->rest, '=')))
        return false;
    if (is(view->previous, "\\)"))
        return !is(view->earlier, "*");
    if (is_class(view->previous))
        return true;
    // As in gtk+ and svg+xml.
    if (is_plus && is_word_char(view->previous) &&
        (is_word_char(view->earlier) || ascii_is_digit(next)))
        return false;
    return !view->knows_basic && (is_word_char(view->previous) || is(view->previous, ")") ||
                                  (is(view->previous, " ") && is_plus && next != ' '));
}

// A script that writes the character itself has reason to look for it.
static bool expects_character(const struct linter *linter, char byte) {
    return one_of(byte, "+?") && (linter->is_seasoned || linter->inserts.has[(unsigned char)byte]);
}

static void check_lazy_repeat(struct linter *linter, const struct view *view) {
    if (view->basic && !expects_character(linter, '?') && !slice_starts(view->rest, "$") &&
        !slice_starts(view->written, "<?"))
        warn(linter, view->previous.data,
             _("`%.*s?' is lazy only in Perl syntax; use a class such as [^x]*, or -R"),
             (int)view->previous.len, view->previous.data);
    else if (!view->basic && !linter->source->syntax.posix_2024)
        warn(linter, view->previous.data,
             _("`%.*s?' is lazy only with --posix=2024 or -R; or use a class such as [^x]*"),
             (int)view->previous.len, view->previous.data);
}

static bool looks_like_operator(const struct view *view) {
    const int next = slice_at(view->rest, 0);
    switch (view->item.data[0]) {
    case '+':
    case '?':
        return looks_like_repeat(view);
    case '{':
        return starts_count(view->rest) && looks_like_repeat(view);
    case '|':
        return !view->writes_bar && view->previous.len > 0 &&
               (ascii_is_word(next) || next == '^') &&
               (is_word_char(view->previous) || is(view->previous, "$"));
    case ')':
        return !view->knows_basic && next == '*' && slice_has(view->written, '(');
    default:
        return false;
    }
}

static void check_item(struct linter *linter, const struct view *view) {
    const char *place = view->item.data;
    if (view->item.len > 1 && *place == '\\')
        check_escape(linter, view);
    else if (view->item.len > 1 && *place == '[')
        check_bracket(linter, view->item);
    else if (*place == '?' && follows_repeat(view))
        check_lazy_repeat(linter, view);
    else if (*place == '(' && slice_starts(view->rest, "?") &&
             one_of(slice_at(view->rest, 1), ":=!<>iP"))
        warn(linter, place, _("`(?%c' is Perl syntax; use -R"), view->rest.data[1]);
    else if (view->basic && view->item.len == 1 && !expects_character(linter, *place) &&
             looks_like_operator(view))
        warn(linter, place,
             _("`%c' is an ordinary character in a basic regex; for the operator use -E or "
               "write \\%c, and for the character write [%c]"),
             *place, *place, *place);
}

static bool writes_bar(const struct command *command) {
    for (const struct part *part = command->letter == 's' ? command->substitution->parts : NULL;
         part; part = part->next)
        if (part->text.len > 0 && slice_has(part->text, '|'))
            return true;
    return false;
}

void check_regex(struct linter *linter, const struct command *command, const struct regex *regex) {
    const struct slice written = regex->written;
    struct view view = {written, regex->pattern->spec.dialect == DIALECT_BASIC,
                        .writes_bar = writes_bar(command), .earlier = slice_range(written, 0, 0),
                        .previous = slice_range(written, 0, 0)};
    for (size_t at = 0; at < written.len; at += view.item.len) {
        view.item = posix_token(&regex->pattern->spec, slice_from(written, at)).text;
        view.knows_basic |= is(view.item, "\\(") || is(view.item, "\\{");
    }
    for (size_t at = 0; at < written.len;
         at += view.item.len, view.earlier = view.previous, view.previous = view.item) {
        view.item = posix_token(&regex->pattern->spec, slice_from(written, at)).text;
        view.rest = slice_from(written, at + view.item.len);
        check_item(linter, &view);
    }
}

void check_perl_regex(struct linter *linter, const struct regex *regex) {
    struct regex_spec spec = regex->pattern->spec;
    spec.pattern = regex->written;
    struct lexer lexer = lexer_new(&spec);
    for (struct token token; lexer_next(&lexer, &token);)
        if (token.kind == TOKEN_REPEAT && slice_starts(token.text, "{,") &&
            ascii_is_digit(slice_at(token.text, 2)))
            warn(linter, token.text.data,
                 _("`%.*s' is a repeat from PCRE2 10.43 on, and text before; write {0,%.*s"),
                 (int)token.text.len, token.text.data, (int)token.text.len - 2,
                 token.text.data + 2);
        else if (token.text.len == 2 && token.text.data[0] == '\\' &&
                 one_of(token.text.data[1], "<>") && !escapes_delimiter(regex->written, token.text))
            warn(linter, token.text.data,
                 _("with -R, \\%c is the plain character; for the edge of a word, write \\b"),
                 token.text.data[1]);
}
