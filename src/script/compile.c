// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The grammar of a script:  command = [address [, address]] [!] letter argument
#include <config.h>

#include "script/compile.h"

#include <ctype.h>

#include "chars.h"
#include "script/arguments.h"
#include "script/link.h"
#include "script/pattern.h"
#include "script/scanner.h"
#include "script/substitution.h"
#include "xalloc.h"

// The version of GNU sed that the v command compares with.
static const char gnu_version[] = "4.10";

static struct regex *parse_address_regex(struct parser *parser) {
    const struct slice delimiter = read_delimiter(parser);
    struct delimited pattern;
    if (!read_delimited(parser, delimiter, true, &pattern))
        fail_unterminated(parser, delimiter, 1, _("unterminated address regex"));

    const size_t start = parser->at;
    const char *flags = in_posix_mode(parser) ? "" : in_perl_mode(parser) ? "IMSX" : "IM";
    struct regex_spec spec = {0};
    int flag;
    while (one_of(flag = next_nonblank(parser), flags)) {
        spec.ignore_case |= flag == 'I';
        spec.multiline |= flag == 'M';
        spec.dot_all |= flag == 'S';
        spec.free_spacing |= flag == 'X';
    }
    put_back(parser, flag);
    struct regex *regex = compile_regex(parser, pattern, spec);
    regex->flags = read_since(parser, start);
    return regex;
}

static uintmax_t read_step(struct parser *parser) {
    put_back(parser, next_nonblank(parser));
    return read_number(parser);
}

static struct address parse_line_address(struct parser *parser) {
    struct address address = {ADDRESS_LINE, .number = read_number(parser)};
    int character = next_nonblank(parser);
    if (character == '~' && !in_posix_mode(parser))
        address.step = read_step(parser);
    else
        put_back(parser, character);
    if (address.step > 0)
        address.kind = ADDRESS_EVERY;
    return address;
}

// `character` has been read. If it starts no address, the result's kind is ADDRESS_NONE.
static struct address parse_address(struct parser *parser, int character) {
    if (one_of(character, "/\\")) {
        if (character == '/')
            put_back(parser, character);
        return (struct address){ADDRESS_REGEX, .regex = parse_address_regex(parser)};
    }
    if (ascii_is_digit(character)) {
        put_back(parser, character);
        return parse_line_address(parser);
    }
    if (one_of(character, "+~") && !in_posix_mode(parser)) {
        uintmax_t step = read_step(parser);
        enum address_kind kind = character == '+' ? ADDRESS_PLUS : ADDRESS_MULTIPLE;
        return (struct address){step > 0 ? kind : ADDRESS_ANY, .step = step};
    }
    return (struct address){.kind = character == '$' ? ADDRESS_LAST : ADDRESS_NONE};
}

// Returns the first character after the addresses.
static int parse_addresses(struct parser *parser, struct command *command, int character) {
    command->first = parse_address(parser, character);
    if (command->first.kind == ADDRESS_NONE)
        return character;
    if (command->first.kind == ADDRESS_PLUS || command->first.kind == ADDRESS_MULTIPLE)
        fail(parser, _("invalid usage of +N or ~N as first address"));

    character = next_nonblank(parser);
    if (character == ',') {
        command->last = parse_address(parser, next_nonblank(parser));
        if (command->last.kind == ADDRESS_NONE)
            fail(parser, _("unexpected `,'"));
        character = next_nonblank(parser);
    }
    if (address_is_line_zero(&command->first)) {
        command->prepends = command->last.kind == ADDRESS_NONE && character == 'r';
        if (in_posix_mode(parser) || (!command->prepends && command->last.kind != ADDRESS_REGEX))
            fail_with(parser, command->last.kind == ADDRESS_REGEX ? FAULT_OTHER : FAULT_LINE_ZERO,
                      _("invalid usage of line address 0"));
        command->first.number = command->prepends;
    }
    return character;
}

static const struct command_kind *parse_letter(struct parser *parser, struct command *command,
                                               int letter) {
    if (letter == '!') {
        command->negated = true;
        letter = next_nonblank(parser);
        if (letter == '!')
            fail(parser, _("multiple `!'s"));
    }
    if (letter == END)
        fail_with(parser, FAULT_NO_COMMAND, _("missing command"));
    const struct command_kind *kind = command_kind_of(letter);
    if (!kind || (kind->posix_addresses == NOT_POSIX && in_posix_mode(parser)))
        fail_with(parser, one_of(letter, ";\n") ? FAULT_NO_COMMAND : FAULT_COMMAND,
                  _("unknown command: `%c'"), letter);
    command->letter = kind->letter;
    command->position = (struct position){parser->source, parser->at - 1};
    return kind;
}

static void check_address_count(struct parser *parser, const struct command *command,
                                const struct command_kind *kind) {
    const int count = (command->first.kind != ADDRESS_NONE) + (command->last.kind != ADDRESS_NONE);
    const bool as_posix = in_posix_mode(parser) && !(in_psed(parser) && kind->letter == 'l');
    if (kind->letter == '}' && parser->open_block == UNSET)
        fail(parser, _("unexpected `}'"));
    if (count <= (as_posix ? kind->posix_addresses : kind->addresses))
        return;
    if (kind->letter == '#')
        fail(parser, _("comments don't accept any addresses"));
    if (kind->letter == ':')
        fail(parser, _(": doesn't want any addresses"));
    if (kind->letter == '}')
        fail(parser, _("`}' doesn't want any addresses"));
    fail(parser, _("command only uses one address"));
}

static void parse_comment(struct parser *parser) {
    const struct source *source = parser->source;
    const bool opens_script = source == parser->script->sources && parser->at == 1;
    const struct slice line = position_text((struct position){source, parser->at});
    if (opens_script && slice_starts(line, "#n") && (!source->streamed || in_psed(parser)))
        parser->program->quiet = true;
    parser->at = position_of(source, line).offset + line.len;
}

static void parse_version(struct parser *parser) {
    struct slice version = pool_copy(&parser->program->pool, read_label(parser));
    if (strverscmp(version.data, gnu_version) > 0)
        fail(parser, _("expected newer version of sed"));
    parser->conformance = CONFORM_GNU;
}

static void parse_number(struct parser *parser, struct command *command) {
    int character = next_nonblank(parser);
    put_back(parser, character);
    command->has_number = ascii_is_digit(character) && !in_posix_mode(parser);
    if (command->has_number)
        command->number = read_number(parser);
    read_end_of_command(parser);
}

static void close_block(struct parser *parser) {
    struct command *opening = &parser->program->commands[parser->open_block];
    parser->open_block = opening->target;
    opening->target = parser->program->count;
    read_end_of_command(parser);
}

static void parse_argument(struct parser *parser, struct command *command, enum argument argument) {
    switch (argument) {
    case ARGUMENT_NONE:
        read_end_of_command(parser);
        break;
    case ARGUMENT_OPEN:
        command->target = parser->open_block;
        parser->open_block = parser->program->count;
        break;
    case ARGUMENT_CLOSE:
        close_block(parser);
        break;
    case ARGUMENT_COMMENT:
        parse_comment(parser);
        break;
    case ARGUMENT_VERSION:
        parse_version(parser);
        break;
    case ARGUMENT_LABEL:
    case ARGUMENT_JUMP:
        command->text = read_label(parser);
        if (argument == ARGUMENT_LABEL && command->text.len == 0 && !in_psed(parser))
            fail(parser, _("\":\" lacks a label"));
        break;
    case ARGUMENT_SHELL:
        refuse_in_sandbox(parser);
        parse_text(parser, command);
        break;
    case ARGUMENT_TEXT:
        parse_text(parser, command);
        break;
    case ARGUMENT_NUMBER:
        parse_number(parser, command);
        break;
    case ARGUMENT_FILE_NAME:
        command->text = parse_file_name(parser);
        break;
    case ARGUMENT_READ_FILE:
    case ARGUMENT_WRITE_FILE:
        command->file = parse_file(parser, argument == ARGUMENT_WRITE_FILE);
        break;
    case ARGUMENT_SUBSTITUTION:
        parse_substitution(parser, command);
        break;
    case ARGUMENT_TRANSLITERATION:
        parse_transliteration(parser, command);
        break;
    }
}

static void parse_command(struct parser *parser, int character) {
    struct program *program = parser->program;
    if (program->count == (size_t)parser->command_capacity)
        program->commands =
            xpalloc(program->commands, &parser->command_capacity, 1, -1, sizeof *program->commands);
    struct command *command = &program->commands[program->count];
    *command = (struct command){0};

    const size_t start = parser->at - 1;
    character = parse_addresses(parser, command, character);
    const struct command_kind *kind = parse_letter(parser, command, character);
    check_address_count(parser, command, kind);
    parse_argument(parser, command, kind->argument);
    command->written = read_since(parser, start);
    if (kind->argument == ARGUMENT_VERSION && !program->version_check.source)
        program->version_check = command->position;
    program->count += kind->argument != ARGUMENT_COMMENT && kind->argument != ARGUMENT_VERSION;
}

// What the v command switched off stays off, unless an option after it asks again.
static void adopt_conformance(struct parser *parser, enum conformance conformance) {
    if (!parser->source || conformance != parser->source->syntax.conformance)
        parser->conformance = conformance;
}

static void parse_source(struct parser *parser, const struct source *source) {
    adopt_conformance(parser, source->syntax.conformance);
    parser->source = source;
    parser->at = 0;
    if (parser->unfinished != UNSET)
        continue_text(parser);
    for (int character; (character = next_char(parser)) != END;)
        if (character != ';' && !isspace(character))
            parse_command(parser, character);
}

static void parse_script(struct parser *parser) {
    const struct script *script = parser->script;
    struct program *program = parser->program;
    for (size_t i = 0; i < script->source_count; i++)
        parse_source(parser, &script->sources[i]);
    adopt_conformance(parser, script->syntax.conformance);
    program->conformance = parser->conformance;
    program->end = (struct position){parser->source, parser->at};

    if (parser->open_block != UNSET)
        fail_at(parser, program->commands[parser->open_block].position, _("unmatched `{'"));
    if (parser->unfinished != UNSET)
        finish_text(parser);
    link_jumps(parser);
}

// On its own so that nothing that longjmp could clobber lives in the frame that calls setjmp.
static bool try_to_parse(struct parser *parser) {
    if (sigsetjmp(parser->on_error, 0) != 0)
        return false;
    parse_script(parser);
    return true;
}

static bool compile(const struct script *script, struct program *program,
                    struct script_error *error, bool control_takes_bracket) {
    *program = (struct program){.personality = script->personality,
                                .has_variables = script->variable_count > 0};
    *error = (struct script_error){.status = STATUS_USAGE};
    struct parser parser = {script,
                            program,
                            error,
                            .control_takes_bracket = control_takes_bracket,
                            .open_block = UNSET,
                            .unfinished = UNSET,
                            .last_regex = &program->regexes,
                            .last_file = &program->files};
    bool compiled = try_to_parse(&parser);
    buffer_free(&parser.pending);
    buffer_free(&parser.scratch[0]);
    buffer_free(&parser.scratch[1]);
    return compiled;
}

static bool mentions_control_bracket(const struct script *script) {
    for (size_t i = 0; i < script->source_count; i++)
        if (memmem(script->sources[i].text.data, script->sources[i].text.len, "\\c[", 3))
            return true;
    return false;
}

// GNU oddity: to 4.9, the [ of \c[ opens a bracket. A script that is valid when read so keeps
// that meaning.
bool script_compile(const struct script *script, struct program *program,
                    struct script_error *error) {
    const bool compiled = compile(script, program, error, false);
    if (compiled || !mentions_control_bracket(script))
        return compiled;
    program_free(program);
    buffer_free(&error->message);
    return compile(script, program, error, true);
}
