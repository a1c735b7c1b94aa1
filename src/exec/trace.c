// --debug. What goes to standard output is in GNU sed's format, so it is not translated.
#include <config.h>

#include "exec/machine.h"

#include <unistd.h>

#include "script/print.h"

static struct buffer *begin(struct machine *machine, const char *heading) {
    machine->scratch.len = 0;
    buffer_append_string(&machine->scratch, heading);
    return &machine->scratch;
}

static void end(struct machine *machine) {
    buffer_push(&machine->scratch, '\n');
    writer_put_aside(&machine->stdout_writer, buffer_slice(&machine->scratch));
    writer_end_record(&machine->stdout_writer);
}

// The depth follows the braces as they are passed, so after a jump out of a block it stays.
static void show_command(struct machine *machine, const char *heading,
                         const struct command *command) {
    struct buffer *out = begin(machine, heading);
    machine->trace_depth -= command->letter == '}';
    for (ptrdiff_t i = 0; i < machine->trace_depth; i++)
        buffer_append_string(out, "  ");
    machine->trace_depth += command->letter == '{';
    print_command(out, command);
    end(machine);
}

static void show_space(struct machine *machine, const char *heading, const struct space *space) {
    print_escaped(begin(machine, heading), space_text(space));
    end(machine);
}

// This goes to standard error, so that the rest stays as GNU sed has it; and only to a terminal,
// since callers expect nothing there.
static void show_engine(const struct machine *machine, const struct regex *regex) {
    struct buffer name = {0};
    struct buffer engine = {0};
    print_regex(&name, regex);
    matcher_describe(matcher_of(machine, regex), &engine);
    diag_warn(_("engine for %s: %s"), buffer_string(&name), buffer_string(&engine));
    buffer_free(&name);
    buffer_free(&engine);
}

void trace_program(struct machine *machine) {
    const struct program *program = machine->program;
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern && isatty(STDERR_FILENO))
            show_engine(machine, regex);
    begin(machine, "SED PROGRAM:");
    end(machine);
    for (size_t i = 0; i < program->count; i++)
        show_command(machine, "  ", &program->commands[i]);
}

void trace_input(struct machine *machine) {
    const struct input *input = &machine->input;
    const bool is_stdin = input->current->is_stdin;
    buffer_printf(begin(machine, "INPUT:   "), "'%s' line %ju",
                  is_stdin ? "STDIN" : input->place.name, input->place.line);
    end(machine);
    show_space(machine, "PATTERN: ", machine->pattern);
}

void trace_command(struct machine *machine, const struct command *command) {
    show_command(machine, "COMMAND: ", command);
}

void trace_groups(struct machine *machine, const struct regex *regex, const struct span *groups) {
    begin(machine, "MATCHED REGEX REGISTERS");
    end(machine);
    for (size_t i = 0; i <= regex->group_count; i++) {
        const struct span span = groups[regex_slot(regex, i)];
        if (span.start == UNSET)
            break;
        struct buffer *out = begin(machine, "  ");
        buffer_printf(out, "regex[%zu] = %zu-%zu '", i, span.start, span.end);
        buffer_append(out, slice_range(space_text(machine->pattern), span.start, span.end));
        buffer_push(out, '\'');
        end(machine);
    }
}

void trace_effect(struct machine *machine, char letter) {
    if (one_of(letter, "DGnNsxyz"))
        show_space(machine, "PATTERN: ", machine->pattern);
    if (one_of(letter, "ghHx"))
        show_space(machine, "HOLD:    ", machine->hold);
}

void trace_end_of_cycle(struct machine *machine) {
    begin(machine, "END-OF-CYCLE:");
    end(machine);
}
