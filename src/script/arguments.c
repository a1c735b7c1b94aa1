// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The longer arguments of commands: text, file names, and the two strings of y.
#include <config.h>

#include "script/arguments.h"

#include "chars.h"
#include "scan.h"
#include "script/escapes.h"
#include "script/scanner.h"

void refuse_in_sandbox(struct parser *parser) {
    if (parser->script->sandbox)
        fail(parser, _("e/r/w commands disabled in sandbox mode"));
}

static struct command *unfinished_command(const struct parser *parser) {
    return &parser->program->commands[parser->unfinished];
}

// A backslash at the end of one source carries the text on to the next.
static void allow_continuation(struct parser *parser) {
    if (in_posix_mode(parser) && !in_psed(parser))
        fail(parser, _("incomplete command"));
}

void continue_text(struct parser *parser) {
    struct buffer *text = &parser->pending;
    while (parser->at < parser->source->text.len) {
        struct slice character = char_at(parser->source->text, parser->at);
        parser->at += character.len;
        if (character.data[0] == '\n')
            break;
        if (character.data[0] == '\\' && parser->at == parser->source->text.len) {
            allow_continuation(parser);
            buffer_push(text, '\n');
            return;
        }
        if (character.data[0] == '\\') {
            buffer_push(text, '\\');
            character = char_at(parser->source->text, parser->at);
            parser->at += character.len;
        }
        buffer_append(text, character);
    }
    buffer_push(text, '\n');
    struct command *command = unfinished_command(parser);
    command->text =
        decode_escapes(parser, buffer_slice(text), command->letter == 'e' ? IN_SHELL : IN_TEXT);
    parser->unfinished = UNSET;
}

// GNU oddity: text that the end of the script cuts short keeps its backslashes.
void finish_text(struct parser *parser) {
    if (in_psed(parser))
        fail(parser, _("unexpected end of script"));
    struct command *command = unfinished_command(parser);
    struct slice text = buffer_slice(&parser->pending);
    if (command->letter == 'e' && parser->script->variable_count > 0)
        decode_escapes(parser, text, IN_SHELL); // only to refuse variables
    if (text.len > 0)
        command->text = command->letter == 'e' ? pool_copy(&parser->program->pool, text)
                                               : expand_variables(parser, text);
}

void parse_text(struct parser *parser, struct command *command) {
    int character = next_nonblank(parser);
    if (command->letter == 'e' && (character == END || character == '\n'))
        return;
    put_back(parser, character);
    const bool introduced =
        character == '\\' && !starts_variable(parser, slice_from(parser->source->text, parser->at));
    if (character == END || (!introduced && in_posix_mode(parser))) {
        next_char(parser);
        fail(parser, _("expected \\ after `a', `c' or `i'"));
    }

    parser->unfinished = (size_t)(command - parser->program->commands);
    parser->pending.len = 0;
    if (introduced) {
        next_char(parser);
        if (parser->at == parser->source->text.len) {
            allow_continuation(parser);
            return;
        }
        // The character after the backslash is text, even if it is another backslash.
        struct slice first = char_at(parser->source->text, parser->at);
        parser->at += first.len;
        if (first.data[0] != '\n')
            buffer_append(&parser->pending, first);
        else if (in_psed(parser) && parser->at == parser->source->text.len)
            return;
    }
    continue_text(parser);
}

struct slice parse_file_name(struct parser *parser) {
    refuse_in_sandbox(parser);
    put_back(parser, next_nonblank(parser));
    struct slice name = slice_from(parser->source->text, parser->at);
    name.len = scan_byte(name, '\n');
    parser->at += name.len;
    next_char(parser); // the newline, if there is one
    name = slice_of(expand_variables(parser, name).data);
    if (name.len == 0)
        fail(parser, _("missing filename in r/R/w/W commands"));
    return name;
}

static enum file_kind kind_of_file(const struct parser *parser, const char *name) {
    static const char *const special[] = {
        [FILE_STDIN] = "/dev/stdin", [FILE_STDOUT] = "/dev/stdout", [FILE_STDERR] = "/dev/stderr"};
    if (parser->conformance == CONFORM_GNU || in_psed(parser))
        for (enum file_kind kind = FILE_STDIN; kind <= FILE_STDERR; kind++)
            if (strcmp(name, special[kind]) == 0)
                return kind;
    return FILE_NAMED;
}

struct script_file *parse_file(struct parser *parser, bool written) {
    const struct slice name = parse_file_name(parser);
    struct program *program = parser->program;
    struct script_file *file = slice_map_add(&program->files_by_name[written], name, sizeof *file);
    if (!file->name) {
        *file = (struct script_file){name.data, kind_of_file(parser, name.data), written,
                                     program->file_count++, NULL};
        *parser->last_file = file;
        parser->last_file = &file->next;
    }
    return file;
}

static size_t count_characters(struct slice text) {
    size_t count = 0;
    for (size_t at = 0; at < text.len; at += char_at(text, at).len)
        count++;
    return count;
}

static void refuse_ambiguity(struct parser *parser, const struct transliteration *map) {
    for (const struct pair *a = map->pairs; a < map->pairs + map->count; a++)
        for (const struct pair *b = map->pairs; b < a; b++)
            if (slice_equal(a->from, b->from) && !slice_equal(a->to, b->to))
                fail(parser, _("ambiguous translation for character `%.*s' in `y' command"),
                     (int)a->from.len, a->from.data);
}

void parse_transliteration(struct parser *parser, struct command *command) {
    const struct slice delimiter = read_delimiter(parser);
    struct slice strings[2];
    for (size_t i = 0; i < 2; i++) {
        struct delimited string;
        if (!read_delimited(parser, delimiter, false, &string))
            fail_unterminated(parser, delimiter, 2 - i, _("unterminated `y' command"));
        strings[i] = decode_escapes(parser, string.text, IN_TRANSLITERATION);
    }
    const size_t count = count_characters(strings[0]);
    if (count != count_characters(strings[1]))
        fail(parser, _("strings for `y' command are different lengths"));

    struct transliteration *map =
        pool_alloc(&parser->program->pool, sizeof *map + count * sizeof *map->pairs);
    for (; map->count < count; map->count++) {
        struct pair pair = {char_at(strings[0], 0), char_at(strings[1], 0)};
        map->pairs[map->count] = pair;
        strings[0] = slice_from(strings[0], pair.from.len);
        strings[1] = slice_from(strings[1], pair.to.len);
    }
    if (in_psed(parser))
        refuse_ambiguity(parser, map);
    command->transliteration = map;
    read_end_of_command(parser);
}
