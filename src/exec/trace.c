// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/trace.h"

#include <unistd.h>

#include "script/print.h"

static struct buffer *begin(struct tracer *tracer, const char *heading) {
    tracer->line.len = 0;
    buffer_append_string(&tracer->line, heading);
    return &tracer->line;
}

static void end(struct tracer *tracer) {
    buffer_push(&tracer->line, '\n');
    writer_put_aside(tracer->writer, buffer_slice(&tracer->line));
    writer_end_record(tracer->writer);
}

// GNU oddity: the depth follows the braces as they are passed, so after a jump out of a block it
// stays.
static void show_command(struct tracer *tracer, const char *heading,
                         const struct command *command) {
    struct buffer *out = begin(tracer, heading);
    tracer->depth -= command->letter == '}';
    for (ptrdiff_t i = 0; i < tracer->depth; i++)
        buffer_append_string(out, "  ");
    tracer->depth += command->letter == '{';
    print_command(out, command);
    end(tracer);
}

static void show_space(struct tracer *tracer, const char *heading, const struct space *space) {
    print_escaped(begin(tracer, heading), space_text(space));
    end(tracer);
}

// This goes to standard error, so that the rest stays as GNU sed has it; and only to a terminal,
// since callers expect nothing there.
static void show_engine(const struct regexes *regexes, const struct regex *regex) {
    struct buffer name = {0};
    struct buffer engine = {0};
    print_regex(&name, regex);
    matcher_describe(regexes_matcher(regexes, regex), &engine);
    diag_warn(_("engine for %s: %s"), buffer_string(&name), buffer_string(&engine));
    buffer_free(&name);
    buffer_free(&engine);
}

static void show_table(struct tracer *tracer, const struct table *table) {
    for (size_t i = 0; i < table->count; i++) {
        buffer_printf(begin(tracer, "    "), "%s -> %s", table->keys[i].data,
                      table->values[i].data);
        end(tracer);
    }
}

void trace_program(struct tracer *tracer, const struct regexes *regexes) {
    const struct program *program = regexes->program;
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern && isatty(STDERR_FILENO))
            show_engine(regexes, regex);
    begin(tracer, "SED PROGRAM:");
    end(tracer);
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        show_command(tracer, "  ", command);
        if (command->letter == 's' && command->substitution->in_all_spellings)
            show_table(tracer, command->substitution->parts->table);
    }
}

void trace_input(struct tracer *tracer, const struct input *input, const struct space *pattern) {
    buffer_printf(begin(tracer, "INPUT:   "), "'%s' line %ju",
                  input->is_stdin ? "STDIN" : input->place.name, input->place.line);
    end(tracer);
    show_space(tracer, "PATTERN: ", pattern);
}

void trace_command(struct tracer *tracer, const struct command *command) {
    show_command(tracer, "COMMAND: ", command);
}

void trace_groups(struct tracer *tracer, const struct regex *regex, struct slice text,
                  const struct span *groups) {
    begin(tracer, "MATCHED REGEX REGISTERS");
    end(tracer);
    for (size_t i = 0; i <= regex->group_count; i++) {
        const struct span span = groups[regex_slot(regex, i)];
        if (span.start == UNSET)
            break;
        struct buffer *out = begin(tracer, "  ");
        buffer_printf(out, "regex[%zu] = %zu-%zu '", i, span.start, span.end);
        buffer_append(out, slice_range(text, span.start, span.end));
        buffer_push(out, '\'');
        end(tracer);
    }
}

void trace_effect(struct tracer *tracer, char letter, const struct space *pattern) {
    if (one_of(letter, "DGnNsxyz"))
        show_space(tracer, "PATTERN: ", pattern);
    if (one_of(letter, "ghHx"))
        show_space(tracer, "HOLD:    ", pattern->twin);
}

void trace_end_of_cycle(struct tracer *tracer) {
    begin(tracer, "END-OF-CYCLE:");
    end(tracer);
}
