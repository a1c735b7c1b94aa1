#include <config.h>

#include "lint/hints.h"

#include <unistd.h>
#include <wctype.h>

#include "lint/hints.h"
#include "lint/swallowed.h"
#include "minmax.h"

enum {
    SHOWN_BEFORE = 50, // bytes of a long line around the caret
    SHOWN_AFTER = 24,
    LONGEST_LABEL = 64,
};

// Returns the columns used. A control character must not reach the terminal.
static size_t append_visible(struct buffer *out, struct slice text) {
    const size_t start = out->len;
    for (size_t at = 0; at < text.len;) {
        const struct character character = char_decode(slice_from(text, at));
        if (character.code != WEOF && iswprint(character.code))
            buffer_append(out, slice_range(text, at, at + character.len));
        else
            buffer_push(out, character.code == '\t' ? ' ' : '?');
        at += character.len;
    }
    return chars_width(slice_from(buffer_slice(out), start));
}

static void append_excerpt(struct buffer *out, struct position caret, bool colour) {
    const struct slice line = position_text(caret);
    size_t start = 0;
    size_t fault = 0;
    while (fault < line.len && fault + char_at(line, fault).len <= position_lead(caret).len)
        fault += char_at(line, fault).len;
    while (fault - start > SHOWN_BEFORE)
        start += char_at(line, start).len;
    size_t end = fault;
    while (end < line.len && end - start < SHOWN_BEFORE + SHOWN_AFTER)
        end += char_at(line, end).len;

    size_t column = append_visible(out, slice_of(start > 0 ? "  ..." : "  "));
    column += append_visible(out, slice_range(line, start, fault));
    append_visible(out, slice_range(line, fault, end));
    buffer_printf(out, "%s\n%*s%s\n", end < line.len ? "..." : "", (int)column, "",
                  colour ? "\33[1;31m^\33[m" : "^");
}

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

static bool looks_like_suffix(const char *word) {
    size_t len = 0;
    while (word && (ascii_is_word(word[len]) || one_of(word[len], ".~-")))
        len++;
    return len > 0 && !word[len] && (one_of(word[0], ".~_") || !strchr(word, '.'));
}

static void hint_at_suffix(struct buffer *hint, const char *suffix) {
    buffer_printf(hint, _("a backup suffix follows -i without a space: -i%s"), suffix);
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
    for (const struct command *label = program->commands;
         label < program->commands + program->count; label++)
        if (label->letter == ':' && (!nearest || edit_distance(missing, label->text) <
                                                     edit_distance(missing, nearest->text)))
            nearest = label;
    if (!nearest)
        return;
    struct buffer name = {0};
    append_visible(&name, nearest->text);
    buffer_printf(hint, _("the nearest label is `%s'"), buffer_string(&name));
    buffer_free(&name);
}

// Whether `text` stands in the regex where an item starts.
static bool regex_has(struct slice written, const char *text) {
    for (size_t at = 0; at < written.len; at += regex_item_at(written, at).len)
        if (slice_starts(slice_from(written, at), text))
            return true;
    return false;
}

static void hint_at_dialect(struct buffer *hint, const struct script_error *error) {
    const enum dialect dialect = error->caret.source->syntax.dialect;
    const struct slice regex = error->detail;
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
    return lead.len > 0 && lead.data[lead.len - 1] == '/' && slice_has(rest, '/');
}

static void hint_at_swallowed_brace(struct buffer *hint, const struct program *program) {
    for (size_t i = 0; i < program->count && hint->len == 0; i++)
        if (find_swallowed(&program->commands[i], true))
            buffer_printf(hint,
                          _("the argument of `%c' runs to the end of the line; start a new line "
                            "or a new -e after it"),
                          program->commands[i].letter);
}

static void find_hint(struct buffer *hint, const struct script_error *error,
                      const struct program *program, const char *loose_suffix) {
    if (looks_like_suffix(loose_suffix) &&
        slice_equal(error->caret.source->text, slice_of(loose_suffix)))
        hint_at_suffix(hint, loose_suffix);
    else if (error->fault == FAULT_LABEL && !slice_has(error->detail, '/'))
        hint_at_label(hint, error->detail, program);
    else if (error->fault == FAULT_REGEX || error->fault == FAULT_REFERENCE)
        hint_at_dialect(hint, error);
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
    if (!hint_at_lookalike(&hint, error) && context.terminal)
        find_hint(&hint, error, program, context.loose_suffix);
    if (context.terminal)
        append_excerpt(&out, error->caret, context.colour);
    print_with_hint(&out, &hint, context.colour);
}

void explain_unreadable(struct hint_context context) {
    struct buffer out = {0};
    struct buffer hint = {0};
    const char *suffix = context.loose_suffix;
    if (context.terminal && looks_like_suffix(suffix) && one_of(*suffix, ".~") &&
        access(suffix, F_OK) != 0)
        hint_at_suffix(&hint, suffix);
    print_with_hint(&out, &hint, context.colour);
}
