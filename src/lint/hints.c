// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lint/hints.h"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#include <wctype.h>

#include "lint/lone-cr.h"
#include "lint/swallowed.h"
#include "match/syntax/lexer.h"
#include "minmax.h"

enum { LONGEST_LABEL = 64 };

// Word processors and web pages put these in the place of plain spaces and quotes.
static bool hint_at_lookalike(struct buffer *hint, const struct script_error *error) {
    const struct slice rest = slice_from(error->caret.source->text, error->caret.offset);
    if (rest.len == 0 || (error->fault != FAULT_COMMAND && error->fault != FAULT_FLAG))
        return false;
    wint_t code = utf8_decode(rest).code;
    if (slice_at(rest, 0) == 0xa0)
        code = 0xa0; // in ISO 8859
    if (code == 0xa0 || code == 0x2007 || code == 0x202f)
        buffer_printf(hint, _("this is a no-break space (U+%04X); replace it with a plain space"),
                      (unsigned)code);
    else if (code >= 0x2018 && code <= 0x201f)
        buffer_printf(hint, _("this is a curly quote (U+%04X); the shell needs a straight one"),
                      (unsigned)code);
    return hint->len > 0;
}

static size_t edit_distance(struct slice a, struct slice b) {
    size_t row[LONGEST_LABEL + 1];
    a.len = MIN(a.len, LONGEST_LABEL);
    b.len = MIN(b.len, LONGEST_LABEL);
    for (size_t j = 0; j <= b.len; j++)
        row[j] = j;
    for (size_t i = 0; i < a.len; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b.len; j++) {
            const size_t replacing = diagonal + (a.data[i] != b.data[j]);
            diagonal = row[j + 1];
            row[j + 1] = MIN(replacing, MIN(row[j], diagonal) + 1);
        }
    }
    return row[b.len];
}

static void hint_at_label(struct buffer *hint, struct slice missing,
                          const struct program *program) {
    const struct command *nearest = NULL;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *label = &program->commands[i];
        if (label->letter == ':' && (!nearest || edit_distance(missing, label->text) <
                                                     edit_distance(missing, nearest->text)))
            nearest = label;
    }
    if (!nearest)
        return;
    struct buffer name = {0};
    chars_append_visible(&name, nearest->text);
    buffer_printf(hint, _("the nearest label is `%s'"), buffer_string(&name));
    buffer_free(&name);
}

// Whether `text` stands in the regex where a token starts.
static bool regex_has(struct slice written, const char *text) {
    const struct regex_spec spec = {.dialect = DIALECT_EXTENDED}; // a basic one splits alike
    while (written.len > 0 && !slice_starts(written, text))
        written = slice_from(written, posix_token(&spec, written).text.len);
    return written.len > 0;
}

static void hint_at_dialect(struct buffer *hint, const struct script_error *error,
                            const struct invocation *invocation) {
    const enum dialect dialect = error->caret.source->syntax.dialect;
    const struct slice regex = error->detail;
    if (dialect == DIALECT_BASIC && hint_at_lost_dialect(hint, invocation))
        return;
    if (dialect != DIALECT_PERL && regex_has(regex, "(?"))
        buffer_append_string(hint, _("look-around and other (?...) groups are Perl syntax; "
                                     "put -R before the script"));
    else if (dialect == DIALECT_BASIC && regex_has(regex, "(") && regex_has(regex, ")"))
        buffer_append_string(hint, _("( ) make a group only with -E before the script; "
                                     "without it, write \\( \\)"));
    else if (dialect != DIALECT_BASIC && error->fault == FAULT_REFERENCE && regex_has(regex, "\\("))
        buffer_append_string(hint, _("with -E or -R, write a group as ( ), without backslashes"));
}

// A slash too many ends the regex or the replacement early, and the rest of a path follows.
static bool has_stray_slash(struct position caret) {
    struct slice lead = position_lead(caret);
    const struct slice rest = slice_from(position_text(caret), lead.len);
    while (lead.len > 0 &&
           (ascii_is_word(lead.data[lead.len - 1]) || lead.data[lead.len - 1] == '.'))
        lead.len--;
    size_t end = 0;
    while (end < rest.len && !one_of(rest.data[end], "/;{} \t"))
        end++;
    return lead.len > 0 && lead.data[lead.len - 1] == '/' && slice_at(rest, end) == '/';
}

static void hint_at_swallowed_brace(struct buffer *hint, const struct program *program) {
    for (size_t i = 0; i < program->count && hint->len == 0; i++)
        if (find_swallowed(&program->commands[i], true))
            buffer_printf(hint,
                          _("the argument of `%c' runs to the end of the line; start a new line "
                            "or a new -e after it"),
                          program->commands[i].letter);
}

// What other editors take for an address.
static const char *hint_at_address(struct position caret) {
    const struct slice lead = position_lead(caret);
    const struct slice rest = slice_from(position_text(caret), lead.len);
    if (slice_starts(rest, "%"))
        return _("sed takes every line unless it is told otherwise; leave out the %");
    if (slice_starts(rest, "-") && ascii_is_digit(slice_at(lead, lead.len - 1)) &&
        one_of(slice_at(rest, 1), "0123456789$"))
        return _("a range of lines is written with a comma, as in 1,3p");
    return NULL;
}

static const char *plain_hint(const struct script_error *error) {
    switch (error->fault) {
    case FAULT_COMMAND:
        return hint_at_address(error->caret);
    case FAULT_NO_COMMAND:
        return _("an address needs a command after it, such as p to print or d to delete");
    case FAULT_LINE_ZERO:
        return _("lines are counted from 1");
    case FAULT_NEWLINE:
        return _("a newline ends the command; write \\n, or pass the text with --arg");
    case FAULT_BRACKET:
        return _("this [ is never closed; for the character itself, write \\[");
    case FAULT_RANGE:
        return _("the locale refuses this range; use a class such as [[:alpha:]], or run with "
                 "LC_ALL=C to work on bytes");
    default:
        return NULL;
    }
}

static void hint_at_delimiter(struct buffer *hint, struct slice delimiter) {
    if (iswprint(char_decode(delimiter).code))
        buffer_printf(hint, _("the closing %.*s is missing"), (int)delimiter.len, delimiter.data);
}

static void find_hint(struct buffer *hint, const struct script_error *error,
                      const struct program *program, const struct invocation *invocation) {
    if (hint_at_operands(hint, invocation))
        return;
    if (find_lone_cr(program, error->caret.source))
        buffer_append_string(hint, lone_cr_advice());
    else if (plain_hint(error))
        buffer_append_string(hint, plain_hint(error));
    else if (error->fault == FAULT_DELIMITER)
        hint_at_delimiter(hint, error->detail);
    else if (error->fault == FAULT_LABEL && !slice_has(error->detail, '/'))
        hint_at_label(hint, error->detail, program);
    else if (error->fault == FAULT_REGEX || error->fault == FAULT_REFERENCE)
        hint_at_dialect(hint, error, invocation);
    else if (error->fault != FAULT_OTHER && has_stray_slash(error->caret))
        buffer_append_string(hint,
                             _("a / in a path ends the regex or the replacement; use another "
                               "delimiter, as in s|a/b|c| or \\|a/b|, or pass it with --arg"));
    else if (slice_at(error->caret.source->text, error->caret.offset) == '{')
        hint_at_swallowed_brace(hint, program);
    else if (strstr(error->caret.source->text.data, "\r\n"))
        buffer_append_string(hint,
                             _("only some lines of the script end in CR LF; end them all alike"));
}

enum {
    USUAL_WIDTH = 80,
    MARGINS = sizeof "  ...... " - 1, // some terminals wrap on reaching the last column
    LEAST_ROOM = 6,
};

static size_t room_for_text(void) {
    struct winsize size;
    const size_t width =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_WIDTH;
    return MAX(width, MARGINS + LEAST_ROOM) - MARGINS;
}

// A control character must not reach the terminal.
static struct slice shown_for(struct slice character) {
    const wint_t code = char_decode(character).code;
    return code != WEOF && iswprint(code) ? character : slice_of(code == '\t' ? " " : "?");
}

// Returns the columns that the text takes. `out` may be null.
static size_t show(struct buffer *out, struct slice text) {
    size_t width = 0;
    for (size_t at = 0; at < text.len; at += char_at(text, at).len) {
        const struct slice shown = shown_for(char_at(text, at));
        if (out)
            buffer_append(out, shown);
        width += chars_width(shown);
    }
    return width;
}

// The line of a script with a caret under one place, cut to the width of the terminal.
static void append_excerpt(struct buffer *out, struct position caret, bool colour) {
    const struct slice line = position_text(caret);
    const size_t lead = position_lead(caret).len;
    const size_t room = room_for_text();
    size_t fault = 0;
    while (fault < line.len && fault + char_at(line, fault).len <= lead)
        fault += char_at(line, fault).len;

    const size_t after = MIN(show(NULL, slice_from(line, fault)), room / 3);
    size_t before = show(NULL, slice_range(line, 0, fault));
    size_t start = 0;
    for (; before + after > room; start += char_at(line, start).len)
        before -= show(NULL, char_at(line, start));
    size_t end = fault;
    for (size_t used = before; end < line.len && (used += show(NULL, char_at(line, end))) <= room;)
        end += char_at(line, end).len;

    const size_t indent = show(out, slice_of(start > 0 ? "  ..." : "  "));
    show(out, slice_range(line, start, end));
    buffer_printf(out, "%s\n%*s%s\n", end < line.len ? "..." : "", (int)(indent + before), "",
                  colour ? "\33[1;31m^\33[m" : "^");
}

static void print_with_hint(struct buffer *out, struct buffer *hint, bool colour) {
    if (hint->len > 0)
        buffer_printf(out, colour ? "\33[1m%s\33[m %s\n" : "%s %s\n", _("hint:"),
                      buffer_string(hint));
    diag_print(buffer_slice(out));
    buffer_free(out);
    buffer_free(hint);
}

void explain_error(const struct script_error *error, const struct program *program,
                   struct hint_context context) {
    struct buffer out = {0};
    struct buffer hint = {0};
    if (!hint_at_lookalike(&hint, error) && context.wants_hint)
        find_hint(&hint, error, program, context.invocation);
    if (hint.len == 0 && context.text && find_lone_cr(program, error->caret.source))
        buffer_append_string(&hint, lone_cr_advice());
    if (context.terminal)
        append_excerpt(&out, error->caret, context.colour);
    print_with_hint(&out, &hint, context.colour);
}

void explain_unreadable(struct hint_context context) {
    struct buffer out = {0};
    struct buffer hint = {0};
    if (context.terminal)
        hint_at_operands(&hint, context.invocation);
    print_with_hint(&out, &hint, context.colour);
}
