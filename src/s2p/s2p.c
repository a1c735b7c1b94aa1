// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Commands and addresses in Perl. The script becomes the body of one loop.
#include <config.h>

#include "s2p/s2p.h"

#include "io/writer.h"
#include "s2p/helpers.h"
#include "s2p/regex.h"

static void emit_line(struct generator *generator, const char *code) {
    emit_indent(generator);
    emit(generator, "%s\n", code);
}

static void emit_address(struct generator *generator, const struct address *address, size_t range) {
    switch (address->kind) {
    case ADDRESS_LINE:
        emit(generator, "$line_number == %ju", address->number);
        break;
    case ADDRESS_EVERY:
        emit(generator, "$line_number >= %ju && ($line_number - %ju) %% %ju == 0", address->number,
             address->number, address->step);
        break;
    case ADDRESS_LAST:
        emit(generator, "is_last()");
        break;
    case ADDRESS_REGEX:
        emit_match(generator, address->regex);
        break;
    case ADDRESS_PLUS:
    case ADDRESS_MULTIPLE:
        emit(generator, "$line_number >= $range_ends[%zu]", range);
        break;
    default:
        emit(generator, "1");
    }
}

static void emit_range(struct generator *generator, const struct command *command) {
    const size_t range = generator->range_count++;
    const struct address *first = &command->first;
    const struct address *last = &command->last;
    emit(generator, "%s(%zu, sub { ", last->kind == ADDRESS_LINE ? "in_range_to_line" : "in_range",
         range);
    if (first->kind == ADDRESS_LINE)
        emit(generator, "$ranges[%zu] != 2 && $line_number >= %ju", range, first->number);
    else
        emit_address(generator, first, range);
    if (last->kind == ADDRESS_PLUS || last->kind == ADDRESS_MULTIPLE)
        emit(generator, " and $range_ends[%zu] = $line_number + %ju", range, last->step);
    if (last->kind == ADDRESS_MULTIPLE)
        emit(generator, " - $line_number %% %ju", last->step);

    if (last->kind == ADDRESS_LINE) {
        emit(generator, " }, %ju, %ju)", last->number,
             first->kind == ADDRESS_LINE ? first->number : 0);
    } else {
        emit(generator, " }, sub { ");
        emit_address(generator, last, range);
        emit(generator, " }, %d)", last->kind == ADDRESS_REGEX);
    }
}

static void emit_addresses(struct generator *generator, const struct command *command) {
    if (command->last.kind != ADDRESS_NONE)
        emit_range(generator, command);
    else
        emit_address(generator, &command->first, 0);
}

static const char print_code[] = "put_line($stdout, $_, $terminated);";

static void emit_autoprint(struct generator *generator) {
    if (!generator->options.quiet && !generator->program->quiet)
        emit_line(generator, print_code);
}

static void emit_write(struct generator *generator, const struct script_file *file,
                       bool first_line) {
    emit_indent(generator);
    emit(generator,
         first_line ? "put_first_line($output_%zu);\n"
                    : "put_line($output_%zu, $_, $terminated);\n",
         file->index);
}

static void emit_s(struct generator *generator, const struct substitution *substitution) {
    const bool is_tested = generator->tests_replacements;
    const bool has_effects = substitution->print || substitution->evaluate || substitution->file;
    emit_indent(generator);
    emit(generator, "%s", has_effects ? "if (" : is_tested ? "$replaced = 1 if " : "");
    emit_substitution(generator, substitution);
    emit(generator, has_effects ? ") {\n" : ";\n");
    if (!has_effects)
        return;
    generator->depth++;
    if (is_tested)
        emit_line(generator, "$replaced = 1;");
    if (substitution->print && !substitution->print_result)
        emit_line(generator, print_code);
    if (substitution->evaluate)
        emit_line(generator, "evaluate();");
    if (substitution->print_result)
        emit_line(generator, print_code);
    if (substitution->file)
        emit_write(generator, substitution->file, false);
    generator->depth--;
    emit_line(generator, "}");
}

// Of two pairs for one character Perl takes the first; see exec/steps.c for sed's choice.
static void emit_y(struct generator *generator, const struct transliteration *map) {
    emit_indent(generator);
    emit(generator, "tr/");
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < map->count; i++) {
            const struct pair *pair =
                &map->pairs[locale.encoding == ENCODING_BYTES ? map->count - 1 - i : i];
            append_perl_text(generator->out, side == 0 ? pair->from : pair->to, "/-");
        }
        emit(generator, "/");
    }
    emit(generator, ";\n");
}

static void emit_with_text(struct generator *generator, const char *before, struct slice text,
                           const char *after) {
    emit_indent(generator);
    emit(generator, "%s", before);
    emit_string(generator, text);
    emit(generator, "%s\n", after);
}

static void emit_with_name(struct generator *generator, const char *before, const char *name,
                           const char *after) {
    emit_indent(generator);
    emit(generator, "%s", before);
    emit_file_name(generator, name);
    emit(generator, "%s\n", after);
}

static struct slice without_newline(struct slice text) {
    return slice_range(text, 0, text.len - 1);
}

static void emit_insertion(struct generator *generator, const struct command *command) {
    struct buffer after = {0};
    if (command->letter == 'c' && command->last.kind != ADDRESS_NONE)
        buffer_printf(&after, ", 1) unless $ranges[%zu] == 1;", generator->range_count - 1);
    else
        buffer_append_string(&after, ", 1);");
    if (command->text.data)
        emit_with_text(generator, "put_line($stdout, ", without_newline(command->text),
                       buffer_string(&after));
    if (command->letter == 'c')
        emit_line(generator, "next CYCLE;");
    buffer_free(&after);
}

static void emit_e(struct generator *generator, const struct command *command) {
    if (!command->text.data) {
        emit_line(generator, "evaluate();");
        emit_line(generator, "$terminated = 1;");
        return;
    }
    emit_line(generator, "settle($stdout);");
    emit_with_text(generator, "put_bytes($stdout, run_shell(", without_newline(command->text),
                   "));");
}

static void emit_r(struct generator *generator, const struct command *command) {
    if (command->prepends) {
        emit_with_name(generator, "copy_file(", command->text.data, ");");
        return;
    }
    buffer_append_string(&generator->mentions, "QUEUES_FILES ");
    emit_with_name(generator, "push @queue, \\", command->text.data, ";");
}

static void emit_next(struct generator *generator, char letter) {
    if (letter == 'n') {
        emit_line(generator, "goto END_OF_SCRIPT if is_last();");
        emit_autoprint(generator);
        emit_line(generator, "$_ = read_line();");
        return;
    }
    emit_line(generator, generator->program->conformance == CONFORM_GNU
                             ? "goto END_OF_SCRIPT if is_last();"
                             : "next CYCLE if is_last();");
    emit_line(generator, "$_ .= $/ . read_line();");
}

static void emit_jump(struct generator *generator, const struct command *command) {
    emit_indent(generator);
    if (command->letter != 'b')
        emit(generator, "%s ($replaced) { ", command->letter == 't' ? "if" : "unless");
    if (command->letter == 't')
        emit(generator, "$replaced = 0; ");
    if (command->target == generator->program->count)
        emit(generator, "goto END_OF_SCRIPT");
    else
        emit(generator, "goto LABEL_%zu", command->target);
    emit(generator, command->letter == 'b' ? ";\n" : " }\n");
    if (command->letter == 'T')
        emit_line(generator, "$replaced = 0;");
}

static void emit_with_number(struct generator *generator, const struct command *command) {
    if (command->letter == 'q') {
        emit_autoprint(generator);
        emit_line(generator, "flush_queue();");
    }
    emit_indent(generator);
    if (one_of(command->letter, "qQ"))
        emit(generator, "finish(%ju);\n", command->has_number ? command->number & 0xff : 0);
    else
        emit(generator, "%s(%ju);\n", command->letter == 'l' ? "list_space" : "fill_space",
             command->has_number ? command->number : generator->options.line_length);
}

// Null for a command whose code depends on more than its letter.
static const char *fixed_code(char letter) {
    // clang-format off
    switch (letter) {
    case '=': return "put_line($stdout, $line_number, 1);";
    case 'd': return "next CYCLE;";
    case 'D': return "if (s{\\A.*?$/}{}s) { redo CYCLE } else { next CYCLE }";
    case 'F': return locale.encoding == ENCODING_UTF8 ? "put_line($stdout, decode_text($file_name), 1);"
                                                      : "put_line($stdout, $file_name, 1);";
    case 'g': return "($_, $terminated) = ($hold, $hold_terminated);";
    case 'G': return "($_, $terminated) = ($_ . $/ . $hold, $hold_terminated);";
    case 'h': return "($hold, $hold_terminated) = ($_, $terminated);";
    case 'H': return "$hold .= $/ . $_; $hold_terminated = $terminated;";
    case 'p': return print_code;
    case 'P': return "put_first_line($stdout);";
    case 'x': return "($_, $terminated, $hold, $hold_terminated) = ($hold, $hold_terminated, $_, $terminated);";
    case 'z': return "$_ = '';";
    default: return NULL;
    }
    // clang-format on
}

static void emit_action(struct generator *generator, const struct command *command) {
    const struct slice text = command->text;
    // clang-format off
    switch (command->letter) {
    case 'a': emit_with_text(generator, "queue_text(", text.data ? text : slice_of(""), ");"); break;
    case 'b': case 't': case 'T': emit_jump(generator, command); break;
    case 'c': case 'i': emit_insertion(generator, command); break;
    case 'e': emit_e(generator, command); break;
    case 'l': case 'L': case 'q': case 'Q': emit_with_number(generator, command); break;
    case 'n': case 'N': emit_next(generator, command->letter); break;
    case 'r': emit_r(generator, command); break;
    case 'R': emit_with_name(generator, "queue_line(", command->file->name, ");"); break;
    case 's': emit_s(generator, command->substitution); break;
    case 'w': case 'W': emit_write(generator, command->file, command->letter == 'W'); break;
    case 'y': emit_y(generator, command->transliteration); break;
    default: emit_line(generator, fixed_code(command->letter));
    }
    // clang-format on
}

// Perl does not let goto enter a block, so one with a label in it is laid out flat.
static bool is_flat(const struct command *commands, size_t open) {
    for (size_t i = open; i < commands[open].target; i++)
        if (commands[i].letter == ':')
            return true;
    return false;
}

static void emit_opening(struct generator *generator, const struct command *command) {
    emit_indent(generator);
    emit(generator, command->negated ? "unless (" : "if (");
    emit_addresses(generator, command);
    emit(generator, ") {\n");
    generator->depth++;
}

static void emit_command(struct generator *generator, size_t index) {
    const struct command *command = &generator->program->commands[index];
    // Flat blocks enclose all the others, so a } within a Perl block closes that.
    const bool closes_block = command->letter == '}' && generator->depth > 1;
    generator->depth -= closes_block;
    emit_comment(generator, command->written);
    if (closes_block) {
        emit_line(generator, "}");
    } else if (one_of(command->letter, ":}")) {
        emit(generator, "  LABEL_%zu:;\n", index);
    } else if (command->letter == '{' && is_flat(generator->program->commands, index)) {
        emit(generator, "    goto LABEL_%zu %s ", command->target,
             command->negated ? "if" : "unless");
        emit_addresses(generator, command);
        emit(generator, ";\n");
    } else if (command->letter == '{') {
        emit_opening(generator, command);
    } else if (command_is_unconditional(command)) {
        emit_action(generator, command);
    } else {
        emit_opening(generator, command);
        emit_action(generator, command);
        generator->depth--;
        emit_line(generator, "}");
    }
}

static void emit_files(struct generator *generator) {
    static const char *const handles[] = {");", ", \\*STDIN);", ", \\*STDOUT);", ", \\*STDERR);"};
    for (const struct script_file *file = generator->program->files; file; file = file->next) {
        if (file->written)
            emit(generator, "my $output_%zu = ", file->index);
        emit_with_name(generator, file->written ? "new_output(" : "open_line_file(", file->name,
                       handles[file->written ? file->kind : FILE_NAMED]);
    }
}

// A range from line 0 is active from the start.
static void emit_range_reset(struct generator *generator) {
    size_t count = 0;
    for (size_t i = 0; i < generator->program->count; i++) {
        const struct command *command = &generator->program->commands[i];
        if (command->last.kind != ADDRESS_NONE)
            emit(generator, "%s%d", count++ == 0 ? "sub reset_ranges { @ranges = (" : ", ",
                 address_is_line_zero(&command->first));
    }
    if (count > 0)
        emit(generator, ") }\nreset_ranges();\n");
}

static void emit_main(struct generator *generator) {
    emit_regex_declarations(generator);
    emit_files(generator);
    emit_range_reset(generator);
    emit(generator, "CYCLE: while (defined($_ = read_line())) {\n");
    generator->depth = 1;
    generator->tests_replacements = program_has(generator->program, "tT");
    for (size_t i = 0; i < generator->program->count; i++)
        emit_command(generator, i);
    if (strstr(buffer_string(&generator->mentions), "END_OF_SCRIPT"))
        emit(generator, "  END_OF_SCRIPT:;\n");
    emit_autoprint(generator);
    emit(generator, "}\nfinish(0);\n");
}

void translate_to_perl(const struct program *program, struct s2p_options options) {
    if (locale.encoding == ENCODING_OTHER)
        diag_exit(STATUS_USAGE, _("translating to Perl needs a UTF-8 or single-byte locale"));
    struct buffer main = {0};
    struct generator generator = {program, options, .out = &main};
    emit_main(&generator);
    buffer_printf(&generator.mentions, "%s %s %s %s\n",
                  locale.encoding == ENCODING_UTF8 ? "UTF8" : "",
                  options.separate ? "SEPARATE start_afresh" : "",
                  options.nul_lines ? "NUL_LINES" : "", options.delay_files ? "DELAY_FILES" : "");

    struct buffer text = {0};
    buffer_append_string(&text, "#!/usr/bin/perl\n# A sed script, translated by s2p. "
                                "The script is the loop at the end.\n");
    append_helpers(&text, &generator.mentions);
    buffer_append(&text, buffer_slice(&main));
    write_and_close_stdout(buffer_slice(&text));
    buffer_free(&text);
    buffer_free(&main);
    buffer_free(&generator.mentions);
}
