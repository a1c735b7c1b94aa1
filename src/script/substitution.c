// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The arguments of the s command: regex, replacement and flags.
#include <config.h>

#include "script/substitution.h"

#include <stdlib.h>

#include "chars.h"
#include "minmax.h"
#include "script/arguments.h"
#include "script/escapes.h"
#include "script/pattern.h"
#include "script/scanner.h"
#include "script/spellings.h"

struct builder {
    struct parser *parser;
    struct substitution *substitution;
    struct part **link;
    struct part part; // being built; its text collects in `text`
    struct buffer *text;
    bool has_variable;
};

static void end_part(struct builder *builder) {
    struct pool *pool = &builder->parser->program->pool;
    struct part *part = pool_alloc(pool, sizeof *part);
    *part = builder->part;
    part->text = pool_copy(pool, buffer_slice(builder->text));
    *builder->link = part;
    builder->link = &part->next;
    builder->text->len = 0;
    builder->part = (struct part){.group = UNSET, .rest = part->rest};
    builder->substitution->changes_case |= part->first != CASE_KEEP || part->rest != CASE_KEEP;
}

static void add_group(struct builder *builder, size_t group) {
    builder->part.group = group;
    builder->substitution->highest_group = MAX(builder->substitution->highest_group, group);
    end_part(builder);
}

// By its number or its name.
static void add_group_called(struct builder *builder, struct slice written) {
    const char *name = pool_copy(&builder->parser->program->pool, written).data;
    if (name[strspn(name, "0123456789")] == '\0') {
        unsigned long number = strtoul(name, NULL, 10);
        add_group(builder, MIN(number, UNSET - 1));
    } else {
        builder->part.group_name = name;
        end_part(builder);
    }
}

static size_t add_variable(struct builder *builder, struct slice text) {
    size_t len = 0;
    struct slice group;
    const struct variable *variable = take_variable(builder->parser, text, &len, &group);
    builder->has_variable = true;
    builder->part.table = variable->table;
    builder->substitution->looks_up |= variable->table != NULL;
    if (variable->table)
        add_group_called(builder, group);
    else
        buffer_append(builder->text, variable->value);
    return len;
}

// \g{N} or \g{name}; `text` starts at the brace. Returns how much of it was used.
static size_t add_braced_group(struct builder *builder, struct slice text) {
    size_t end = 1;
    while (ascii_is_word(slice_at(text, end)))
        end++;
    if (end == 1 || slice_at(text, end) != '}')
        fail(builder->parser, _("expected a group's number or name in \\g{...}"));
    add_group_called(builder, slice_range(text, 1, end));
    return end + 1;
}

static void change_case(struct builder *builder, int letter) {
    end_part(builder);
    const enum letter_case letter_case = one_of(letter, "Uu") ? CASE_UPPER : CASE_LOWER;
    if (one_of(letter, "ul"))
        builder->part.first = letter_case;
    else
        builder->part.rest = letter == 'E' ? CASE_KEEP : letter_case;
}

// `text` starts with a backslash that is not its last byte. Returns how much of it was used.
static size_t add_escape(struct builder *builder, struct slice text) {
    struct parser *parser = builder->parser;
    const int letter = slice_at(text, 1);
    if (starts_variable(parser, text))
        return add_variable(builder, text);
    if (in_perl_mode(parser) && slice_starts(text, "\\g{"))
        return 2 + add_braced_group(builder, slice_from(text, 2));
    if (ascii_is_digit(letter)) {
        add_group(builder, (size_t)(letter - '0'));
        return 2;
    }
    if (one_of(letter, "LUElu") && !in_posix_mode(parser)) {
        change_case(builder, letter);
        return 2;
    }
    buffer_append(builder->text, char_at(text, 1));
    if (builder->part.first != CASE_KEEP)
        end_part(builder); // which shows only under --debug
    return 1 + char_at(text, 1).len;
}

// Returns whether the replacement holds a variable.
static bool parse_replacement(struct parser *parser, struct substitution *substitution,
                              struct slice text) {
    text = decode_escapes(parser, text, IN_REPLACEMENT);
    struct builder builder = {parser, substitution, &substitution->parts, .part = {.group = UNSET},
                              .text = &parser->scratch[1]};
    builder.text->len = 0;
    for (size_t at = 0; at < text.len;) {
        if (text.data[at] == '\\' && at + 1 < text.len) {
            at += add_escape(&builder, slice_from(text, at));
            continue;
        }
        struct slice character = char_at(text, at);
        at += character.len;
        if (character.data[0] == '&')
            add_group(&builder, 0);
        else
            buffer_append(builder.text, character);
    }
    if (builder.text->len > 0)
        end_part(&builder);
    const struct part *part = substitution->parts;
    if (!part)
        substitution->constant = pool_copy(&parser->program->pool, slice_of(""));
    else if (!part->next && part->group == UNSET && !part->group_name)
        substitution->constant = part->text;
    return builder.has_variable;
}

static void parse_occurrence(struct parser *parser, struct substitution *substitution) {
    if (substitution->occurrence > 0)
        fail(parser, _("multiple number options to `s' command"));
    parser->at--;
    substitution->occurrence = read_number(parser);
    if (substitution->occurrence == 0)
        fail(parser, _("number option to `s' command may not be zero"));
}

static bool parse_regex_flag(const struct parser *parser, int flag, struct regex_spec *spec) {
    const bool perl = in_perl_mode(parser);
    if ((in_posix_mode(parser) && !(flag == 'i' && in_posix_2024_mode(parser))) ||
        !one_of(flag, perl ? "iImMsSxX" : "iImM"))
        return false;
    spec->ignore_case |= one_of(flag, "iI");
    spec->multiline |= one_of(flag, "mM");
    spec->dot_all |= one_of(flag, "sS");
    spec->free_spacing |= one_of(flag, "xX");
    return true;
}

// False once the flags are over.
static bool parse_flag(struct parser *parser, struct substitution *substitution,
                       struct regex_spec *spec) {
    const int flag = next_nonblank(parser);
    if (flag == END || one_of(flag, "\n;") || (flag == '\r' && next_char(parser) == '\n'))
        return false;
    if (one_of(flag, "}#")) {
        put_back(parser, flag);
        return false;
    }
    if (flag == 'w') {
        substitution->file = parse_file(parser, true);
        return false;
    }

    if (flag == 'g') {
        if (substitution->global)
            fail(parser, _("multiple `g' options to `s' command"));
        substitution->global = true;
    } else if (flag == 'p') {
        if (substitution->print)
            fail(parser, _("multiple `p' options to `s' command"));
        substitution->print = true;
        substitution->print_result = substitution->evaluate;
    } else if (flag == 'e' && !in_posix_mode(parser)) {
        substitution->evaluate = true;
    } else if (flag == 'C' && !in_posix_mode(parser)) {
        substitution->in_all_spellings = true;
    } else if (ascii_is_digit(flag)) {
        parse_occurrence(parser, substitution);
    } else if (!parse_regex_flag(parser, flag, spec)) {
        fail_with(parser, FAULT_FLAG, _("unknown option to `s'"));
    }
    substitution->flags.len = parser->at - position_of(parser->source, substitution->flags).offset;
    return true;
}

// With the empty regex, this has to wait until the script runs.
static void check_references(struct parser *parser, struct substitution *substitution) {
    const struct regex *regex = substitution->regex;
    parser->error->detail = regex->written;
    parser->error->caret = position_of(parser->source, substitution->written);
    for (struct part *part = substitution->parts; part; part = part->next) {
        if (!part->group_name)
            continue;
        part->group = pattern_group_number(regex->pattern, part->group_name);
        if (part->group == UNSET)
            fail(parser, _("invalid reference \\g{%s} on `s' command's RHS"), part->group_name);
        part->group_name = NULL;
    }
    if (substitution->highest_group > regex->group_count &&
        (parser->conformance == CONFORM_GNU || in_psed(parser)))
        fail_with(parser, FAULT_REFERENCE, _("invalid reference \\%zu on `s' command's RHS"),
                  substitution->highest_group);
    parser->error->caret = (struct position){0};
}

void parse_substitution(struct parser *parser, struct command *command) {
    struct substitution *substitution = pool_alloc(&parser->program->pool, sizeof *substitution);
    const struct slice delimiter = read_delimiter(parser);
    struct delimited pattern;
    struct delimited replacement;
    const bool has_pattern = read_delimited(parser, delimiter, true, &pattern);
    if (!has_pattern || !read_delimited(parser, delimiter, false, &replacement))
        fail_unterminated(parser, delimiter, has_pattern ? 1 : 2, _("unterminated `s' command"));
    substitution->written = replacement.written;
    substitution->flags = read_since(parser, parser->at);
    const bool has_variable = parse_replacement(parser, substitution, replacement.text);

    struct regex_spec spec = {.substitutes = true};
    while (parse_flag(parser, substitution, &spec))
        continue;
    if (in_psed(parser) && substitution->occurrence > (substitution->global ? 0 : 9))
        fail(parser, _("conflicting flags `%.*s'"), (int)substitution->flags.len,
             substitution->flags.data);

    if (substitution->in_all_spellings)
        compile_spellings(parser, substitution, pattern, spec);
    else
        substitution->regex = compile_regex(parser, pattern, spec);
    substitution->want = WANT_SPAN;
    for (const struct part *part = substitution->parts; part; part = part->next)
        if (part->group_name || (part->group != UNSET && part->group > 0))
            substitution->want = WANT_GROUPS;
    if (substitution->regex->pattern && pattern_group_is_whole_match(substitution->regex->pattern))
        substitution->want = WANT_SPAN;
    if (substitution->regex->pattern)
        check_references(parser, substitution);
    for (struct part *part = substitution->parts; part; part = part->next)
        part->slot = slot_of_group(substitution->regex, part->group, substitution->want);
    if (substitution->evaluate)
        refuse_in_sandbox(parser);
    if (substitution->evaluate && has_variable)
        fail(parser, _("\\V{...} cannot be used in a shell command"));
    command->substitution = substitution;
}
