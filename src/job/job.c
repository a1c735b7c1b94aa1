// Sets the machine up, runs it, and takes it down.
#include <config.h>

#include "exec/machine.h"

#include <stdlib.h>
#include <unistd.h>

#include "xalloc.h"

// Labels and braces that do nothing are left out of the path, unless they are to be shown.
static void link_steps(struct machine *machine) {
    const size_t count = machine->program->count;
    struct step **landing = xnmalloc(count + 1, sizeof(struct step *));
    landing[count] = NULL;
    for (size_t i = count; i-- > 0;) {
        struct step *step = &machine->steps[i];
        const struct command *command = &machine->program->commands[i];
        *step = (struct step){command, command->letter, .next = landing[i + 1],
                              .unconditional = command_is_unconditional(command)};
        step->otherwise = command->letter == '{' ? landing[command->target] : step->next;
        const bool inert =
            one_of(command->letter, ":}") || (step->letter == '{' && step->unconditional);
        landing[i] = inert && !machine->tracing ? step->next : step;
    }
    for (struct step *step = machine->steps; step < machine->steps + count; step++)
        if (command_jumps(step->command))
            step->jump = landing[step->command->target];
    machine->first_step = landing[0];
    free(landing);
}

static void set_up(struct machine *machine) {
    const struct program *program = machine->program;
    const struct run_options *options = machine->options;
    machine->delimiter = options->nul_lines ? '\0' : '\n';
    machine->quiet = options->quiet || program->quiet;
    machine->tracing = options->debug;
    machine->spare_terminated = true;
    machine->steps = xnmalloc(program->count + 1, sizeof *machine->steps);
    machine->has_groups = xzalloc(program->regex_count + 1);
    machine->matchers = xcalloc(program->regex_count + 1, sizeof(struct matcher *));
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern)
            machine->matchers[regex->index] = matcher_new(regex->pattern, &machine->match_cache);
    link_steps(machine);
    reset_ranges(machine);
    spaces_init(machine->spaces, options->text);
    machine->pattern = &machine->spaces[0];
    machine->hold = &machine->spaces[1];

    writer_open(&machine->stdout_writer, STDOUT_FILENO, "stdout");
    writer_open(&machine->stderr_writer, STDERR_FILENO, "stderr");
    machine->stdout_writer.prompt = options->unbuffered || isatty(STDOUT_FILENO);
    machine->stderr_writer.prompt = true;
    machine->output =
        (struct output){&machine->stdout_writer, machine->delimiter,
                        .style = options->text ? &machine->style : NULL, .saved = &machine->saved};
    input_init(machine);
    files_open(machine);
}

static void take_down(struct machine *machine) {
    input_finish(machine);
    files_close(machine);
    writer_finish(&machine->stderr_writer);
    writer_close(&machine->stdout_writer);

    shortcuts_free(machine);
    rules_free(machine);
    for (size_t i = 0; i < machine->program->count; i++)
        char_map_free(machine->steps[i].map);
    free(machine->steps);
    for (size_t i = 0; i < machine->program->regex_count; i++)
        matcher_free(machine->matchers[i]);
    free(machine->matchers);
    match_cache_free(&machine->match_cache);
    free(machine->has_groups);
    spaces_free(machine->spaces);
    stream_free(&machine->standard_input.stream);
    previews_free(&machine->library.previews);
    stream_free(&machine->side_stream);
    buffer_free(&machine->scratch);
    buffer_free(&machine->style.encoded);
    buffer_free(&machine->appends.entries);
    buffer_free(&machine->appends.lines);
}

int run_program(const struct program *program, const struct run_options *options) {
    struct machine machine = {.program = program, .options = options};
    set_up(&machine);
    if (machine.tracing)
        trace_program(&machine);
    if (options->in_place && !options->diff && options->file_count == 0)
        diag_fatal(_("no input files"));
    run_cycles(&machine);
    take_down(&machine);
    if (machine.input_status == STATUS_UNREADABLE || machine.quit_status == 0)
        return (int)machine.input_status;
    return machine.quit_status;
}
