// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// --lint=portable: each feature that POSIX (2024) does not have, and what to write instead.
#include <config.h>

#include "lint/portable.h"

#include "match/syntax/lexer.h"

// An entry applies to each of its letters. It has either a spelling to use or advice.
struct alternative {
    const char *letters;
    const char *spelling;
    const char *advice;
};

static const char type_it[] = N_("put the character itself in the script");
static const char drop_it[] = N_("leave it out");

static const struct alternative for_options[] = {
    {"r", "-E", NULL},
    {"iI", NULL, N_("write to a new file and rename it")},
    {"s", NULL, N_("run sed once for each file")},
    {"z", NULL, N_("turn the NULs into newlines with tr")},
    {"R", NULL, N_("use -E and POSIX syntax")},
    {0},
};

static const struct alternative for_commands[] = {
    {"z", "s/.*//", NULL},
    {"T", NULL, N_("jump over a b command with t")},
    {"Q", NULL, N_("use -n, print with p, and quit with q")},
    {"W", NULL, N_("cut the rest off with s, and use w")},
    {"e", NULL, N_("pipe the output to sh")},
    {"F", NULL, N_("print the name from the shell")},
    {"L", NULL, N_("pipe the output to fold -s")},
    {"R", NULL, N_("use awk for this")},
    {0},
};

static const struct alternative for_regex_escapes[] = {
    {"w", "[[:alnum:]_]", NULL},
    {"W", "[^[:alnum:]_]", NULL},
    {"s", "[[:space:]]", NULL},
    {"S", "[^[:space:]]", NULL},
    {"`", "^", NULL},
    {"'", "$", NULL},
    {"bB<>", NULL, N_("match the neighbouring character with [^[:alnum:]_]")},
    {"afrtvcdox", NULL, type_it},
    {0},
};

static const struct alternative for_basic_escapes[] = {
    {"+", "\\{1,\\}", NULL},
    {"?", "\\{0,1\\}", NULL},
    {"|", NULL, N_("use -E and |")},
    {0},
};

static const struct alternative for_replacement_escapes[] = {
    {"0", "&", NULL},
    {"n", NULL, N_("write a backslash and a real newline")},
    {"LUluE", NULL, N_("change the case with y")},
    {"afrtvcdox", NULL, type_it},
    {0},
};

static const struct alternative for_text_escapes[] = {{"afnrtvcdox", NULL, type_it}, {0}};
static const struct alternative for_y_escapes[] = {{"afrtvcdox", NULL, type_it}, {0}};

static const struct alternative for_flags[] = {
    {"I", NULL, N_("spell out both cases, as in [Aa]")},
    {"mMsS", NULL, N_("match the newlines with \\n")},
    {"C", NULL, N_("write an s command for each spelling")},
    {"xX", NULL, N_("remove the spaces and comments")},
    {"e", NULL, N_("pipe the output to sh")},
    {0},
};

static const struct alternative *look_up(const struct alternative *table, int letter) {
    while (table->letters && !one_of(letter, table->letters))
        table++;
    return table->letters ? table : NULL;
}

static void report(struct linter *linter, struct slice feature, const char *advice) {
    warn(linter, feature.data, _("`%.*s' is not portable; %s"), (int)feature.len, feature.data,
         _(advice));
}

// Reports `feature` if its last byte is in the table.
static void report_listed(struct linter *linter, struct slice feature,
                          const struct alternative *table) {
    const struct alternative *entry = look_up(table, slice_at(feature, feature.len - 1));
    if (entry && entry->spelling)
        warn(linter, feature.data, _("`%.*s' is not portable; write %s"), (int)feature.len,
             feature.data, entry->spelling);
    else if (entry)
        report(linter, feature, entry->advice);
}

void check_portable_options(struct linter *linter) {
    for (size_t i = 0; i < linter->request.option_count; i++) {
        const struct given_option *option = &linter->request.options[i];
        const bool in_posix = one_of(option->letter, "nefE");
        const struct alternative *entry = look_up(for_options, option->letter);
        const char letter[] = {'-', option->letter, '\0'};
        const char *dashes = option->name ? "--" : "";
        const char *name = option->name ? option->name : letter;
        if (in_posix ? option->name != NULL : entry && entry->spelling)
            warn_of_option(linter, i, _("the option %s%s is not portable; write %s"), dashes, name,
                           in_posix ? letter : entry->spelling);
        else if (!in_posix)
            warn_of_option(linter, i, _("the option %s%s is not portable; %s"), dashes, name,
                           _(entry ? entry->advice : drop_it));
    }
    const struct position version = linter->request.program->version_check;
    linter->source = version.source;
    if (version.source)
        report(linter, char_at(version.source->text, version.offset), drop_it);
}

// `delimited` says that the byte after `text` is its delimiter.
static void check_escapes(struct linter *linter, struct slice text, bool delimited,
                          const struct alternative *table) {
    for (size_t at = 0; at + 1 < text.len; at++) {
        if (text.data[at] != '\\')
            continue;
        const struct slice escape = slice_range(text, at, at + 2);
        if (!delimited || !escapes_delimiter(text, escape))
            report_listed(linter, escape, table);
        at++;
    }
}

static void check_flags(struct linter *linter, struct slice flags) {
    for (size_t at = 0; at < flags.len; at++)
        report_listed(linter, slice_range(flags, at, at + 1), for_flags);
}

static void check_regex_item(struct linter *linter, struct slice item, struct slice rest,
                             bool basic) {
    const bool is_escape = item.len == 2 && item.data[0] == '\\';
    if (slice_starts(item, "[[:<:]]") || slice_starts(item, "[[:>:]]"))
        report(linter, item, look_up(for_regex_escapes, 'b')->advice);
    else if (item.data[0] == '[')
        check_escapes(linter, item, false, for_text_escapes);
    else if (slice_starts(rest, basic ? "\\{," : "{,"))
        report(linter, slice_range(rest, 0, item.len + 1), N_("write the minimum, 0"));
    else if (is_escape && !basic && one_of(item.data[1], "123456789"))
        report(linter, item, N_("back-references need a basic regex"));
    else if (slice_starts(rest, "**") && basic)
        report(linter, slice_range(rest, 0, 2), N_("write one *"));
    if (is_escape)
        report_listed(linter, item, for_regex_escapes);
    if (is_escape && basic)
        report_listed(linter, item, for_basic_escapes);
}

void check_portable_regex(struct linter *linter, const struct regex *regex) {
    const struct slice written = regex->written;
    const bool basic = regex->pattern->spec.dialect == DIALECT_BASIC;
    struct slice item;
    for (size_t at = 0; at < written.len; at += item.len) {
        item = posix_token(&regex->pattern->spec, slice_from(written, at)).text;
        if (!escapes_delimiter(written, item))
            check_regex_item(linter, item, slice_from(written, at), basic);
    }
    check_flags(linter, regex->flags);
}

static void check_addresses(struct linter *linter, const struct command *command) {
    struct slice written =
        slice_range(command->written, 0, (size_t)(letter_of(command) - command->written.data));
    while (written.len > 0 && one_of(written.data[written.len - 1], " \t!"))
        written.len--;
    const enum address_kind first = command->first.kind;
    const enum address_kind last = command->last.kind;
    if (command->prepends)
        report(linter, written, N_("use cat to put the file first"));
    else if (address_is_line_zero(&command->first))
        report(linter, written, N_("use 1,/regex/ and treat line 1 on its own"));
    else if (first == ADDRESS_EVERY || last == ADDRESS_EVERY)
        report(linter, written, N_("step over lines with n"));
    else if (first == ADDRESS_ANY || last >= ADDRESS_PLUS)
        report(linter, written, N_("use a line number, or take further lines with n or N"));
    else if (last != ADDRESS_NONE && command_kind_of(command->letter)->posix_addresses == 1)
        report(linter, written, N_("put the command in braces after the range"));
}

static void check_text(struct linter *linter, const struct command *command) {
    struct slice text = argument_of(command);
    while (one_of(slice_at(text, 0), " \t"))
        text = slice_from(text, 1);
    if (!slice_starts(text, "\\\n") && !slice_equal(text, slice_of("\\")))
        warn(linter, letter_of(command),
             _("text on the line of `%c' is not portable; write %c\\ and then the text on a new "
               "line"),
             command->letter, command->letter);
    check_escapes(linter, slice_from(text, slice_starts(text, "\\")), false, for_text_escapes);
}

static void check_substitution(struct linter *linter, const struct substitution *substitution) {
    check_escapes(linter, substitution->written, true, for_replacement_escapes);
    check_flags(linter, substitution->flags);
    if (substitution->global && substitution->occurrence > 0)
        report(linter, substitution->flags, N_("repeat the numbered s in a t loop"));
}

// What POSIX wants between commands.
static void check_punctuation(struct linter *linter, const struct command *command) {
    const struct slice source = linter->source->text;
    const size_t end = position_of(linter->source, command->written).offset + command->written.len;
    if ((command->letter == ':' || command_jumps(command)) && one_of(slice_at(source, end), ";}"))
        warn(linter, source.data + end,
             _("`%c' after a label or jump is not portable; start a new line or a new -e"),
             source.data[end]);
    struct slice lead = slice_range(source, 0, command->position.offset);
    while (lead.len > 0 && one_of(lead.data[lead.len - 1], " \t"))
        lead.len--;
    if (command->letter == '}' && lead.len > 0 && !one_of(lead.data[lead.len - 1], ";\n"))
        warn(linter, letter_of(command),
             _("`}' straight after a command is not portable; put ; or a newline before it"));
}

void check_portable_command(struct linter *linter, const struct command *command) {
    const struct slice letter = {letter_of(command), 1};
    const struct script_file *file = command_output(command);
    check_addresses(linter, command);
    report_listed(linter, letter, for_commands);
    if (command->has_number && one_of(command->letter, "lq"))
        warn(linter, letter.data, _("a number after `%c' is not portable; leave it out"),
             command->letter);
    if (one_of(command->letter, "aic"))
        check_text(linter, command);
    if (command->letter == 's')
        check_substitution(linter, command->substitution);
    if (command->letter == 'y')
        check_escapes(linter, argument_of(command), false, for_y_escapes);
    if (file && file->kind != FILE_NAMED)
        warn(linter, letter.data, _("%s is not portable; use p, or a real file"), file->name);
    check_punctuation(linter, command);
}
