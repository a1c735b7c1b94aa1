// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lint/slips.h"

#include "script/newlines.h"

static const char *find(struct slice text, const char *piece) {
    for (size_t at = 0; at < text.len; at += 1 + (text.data[at] == '\\'))
        if (slice_starts(slice_from(text, at), piece))
            return text.data + at;
    return NULL;
}

// The length of the $name or ${name} that starts `text`, or 0. $Id$ and $Id: are keywords.
static size_t shell_variable_length(struct slice text) {
    const bool braced = slice_at(text, 1) == '{';
    size_t len = 1 + braced;
    while (ascii_is_word(slice_at(text, len)))
        len++;
    if (len == 1U + braced ||
        (braced ? slice_at(text, len) != '}' : one_of(slice_at(text, len), "$:")))
        return 0;
    return len + braced;
}

// A script that is about such text has a dollar in its regex too. And only the shell's quotes keep
// a variable from being expanded, so in a script file it is meant as it stands.
static void check_dollars(struct linter *linter, const struct substitution *substitution) {
    const struct regex *regex = substitution->regex;
    const char *dollar = find(substitution->written, "$");
    if (!dollar || find(regex->written, "\\$") || find(regex->written, "[$]"))
        return;
    const struct slice rest =
        slice_from(substitution->written, (size_t)(dollar - substitution->written.data));
    const int digit = slice_at(rest, 1 + (slice_at(rest, 1) == '{'));
    const size_t len = shell_variable_length(rest);
    if (ascii_is_digit(digit)) {
        if (digit != '0' && substitution->highest_group == 0 && slice_has(regex->written, '('))
            warn(linter, dollar, _("$%c is plain text here; for the group, write \\%c"), digit,
                 digit);
    } else if (len > 0 && !linter->source->file &&
               !memmem(regex->written.data, regex->written.len, dollar, len)) {
        warn(linter, dollar,
             _("%.*s is plain text here; pass a value with --arg, or write \\$ for a dollar"),
             (int)len, dollar);
    }
}

static void check_substitution(struct linter *linter, const struct substitution *substitution) {
    check_dollars(linter, substitution);
    const char *escape = find(substitution->written, "\\x{");
    if (escape)
        warn(linter, escape, _("a replacement has no \\x{...}; put the character itself there"));
}

static bool is_range(struct slice first, struct slice last) {
    const int from = slice_at(first, 0);
    const int to = slice_at(last, 0);
    return to > from + 1 && ((ascii_is_digit(from) && ascii_is_digit(to)) ||
                             (ascii_is_letter(from) && ascii_is_letter(to) && to - from < 26));
}

static void check_transliteration(struct linter *linter, const struct command *command) {
    const struct pair *pairs = command->transliteration->pairs;
    for (size_t i = 1; i + 1 < command->transliteration->count; i++) {
        if (slice_starts(pairs[i].from, "-") && slice_starts(pairs[i].to, "-") &&
            is_range(pairs[i - 1].from, pairs[i + 1].from)) {
            warn(linter, letter_of(command),
                 _("`y' has no ranges; list every character, or change case with s/.*/\\U&/"));
            return;
        }
    }
}

// As in /foo/id.
static void check_insertion(struct linter *linter, const struct command *command) {
    const struct regex *regex = command->last.regex ? command->last.regex : command->first.regex;
    struct slice text = argument_of(command);
    if (!regex || letter_of(command) != regex->flags.data)
        return;
    text = slice_from(text, slice_starts(text, "!"));
    if ((one_of(slice_at(text, 0), "dpq") && (text.len == 1 || one_of(text.data[1], ";}\n"))) ||
        slice_starts(text, "s/") || slice_starts(text, "{"))
        warn(linter, letter_of(command),
             _("this `i' inserts the rest of the line; to ignore case, write I"));
}

void check_variables(struct linter *linter, const struct command *command) {
    const char *variable = find(command->written, "\\V{");
    if (variable && !linter->request.program->has_variables)
        warn(linter, variable, _("\\V{...} is a variable only with --arg NAME=VALUE"));
}

void check_slips(struct linter *linter, const struct command *command) {
    if (command->letter == 's')
        check_substitution(linter, command->substitution);
    else if (command->letter == 'y')
        check_transliteration(linter, command);
    else if (command->letter == 'i')
        check_insertion(linter, command);
    else if (command->letter == 'a' && linter->request.script->syntax.nul_lines)
        warn(linter, letter_of(command),
             _("under -z the text of `a' comes after a NUL and ends in a newline; use s/$/TEXT/"));
    else if (one_of(command->letter, "qQ") && find_option(linter, "iI") != UNSET &&
             (command->first.kind != ADDRESS_LAST || command->negated))
        warn(linter, letter_of(command),
             _("with -i, `%c' drops the rest of the file and leaves later files unedited; to edit "
               "only the first match, use 0,/REGEX/"),
             command->letter);
}

void check_line_ends(struct linter *linter, const struct regex *regex) {
    const char *place = find(regex->written, "\\n");
    if (!linter->makes_newlines && needs_newline(regex))
        warn(linter, place ? place : regex->written.data,
             _("\\n is never part of a line; join lines with N, or use -z"));
    if ((place = find(regex->written, "\\r$")) != NULL && linter->request.text)
        warn(linter, place, _("with --text a line has no CR at its end; leave out \\r"));
}
