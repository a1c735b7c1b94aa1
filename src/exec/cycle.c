// The cycle: read a line, run the commands that select it, write the pattern space.
#include <config.h>

#include "exec/machine.h"

#include "tuning.h"

// What happens after a command.
enum flow {
    FLOW_NEXT,
    FLOW_JUMP,
    FLOW_RESTART, // run the script again without reading a line
    FLOW_END,     // end the cycle as usual
    FLOW_DISCARD, // end the cycle without writing the pattern space
    FLOW_QUIT,
};

// Indexing the rules of a long script pays only after this many cycles.
enum { RULES_PAY_AFTER = 32 };

static void print_automatically(struct machine *machine) {
    if (!machine->quiet)
        output_space(&machine->output, machine->pattern);
}

static inline bool read_line(struct machine *machine, bool append) {
    if (machine->appends.entries.len > 0)
        append_flush(machine);
    machine->replaced = false;
    return input_read(machine, append);
}

// The text of i and c ends in a newline, which gives way to the delimiter.
static void print_text(struct machine *machine, struct slice text) {
    if (text.data)
        output_line(&machine->output, slice_range(text, 0, text.len - 1), true, NULL);
}

static void print_line_number(struct machine *machine) {
    char digits[3 * sizeof(uintmax_t)];
    char *start = digits + sizeof digits;
    for (uintmax_t line = machine->input.place.line; line > 0; line /= 10)
        *--start = (char)('0' + line % 10);
    output_line(&machine->output, (struct slice){start, (size_t)(digits + sizeof digits - start)},
                true, NULL);
}

static enum flow change(struct machine *machine, const struct step *step) {
    if (step->range != RANGE_ACTIVE)
        print_text(machine, step->command->text);
    return FLOW_DISCARD;
}

static enum flow delete_first_line(struct machine *machine) {
    const struct slice text = space_text(machine->pattern);
    const size_t len = scan_byte(text, machine->delimiter);
    if (len == text.len || (len + 1 == text.len && machine->program->personality == AS_PSED))
        return FLOW_DISCARD;
    space_drop_front(machine->pattern, len + 1);
    return FLOW_RESTART;
}

static enum flow next_line(struct machine *machine) {
    const bool is_last = input_is_last(machine);
    print_automatically(machine);
    return !is_last && read_line(machine, false) ? FLOW_NEXT : FLOW_DISCARD;
}

static enum flow append_next_line(struct machine *machine, const struct step *step) {
    if (machine->gather_backoff.wait-- == 0)
        gather_lines(machine, step);
    if (!input_is_last(machine) && read_line(machine, true))
        return FLOW_NEXT;
    return machine->program->conformance == CONFORM_GNU ? FLOW_END : FLOW_DISCARD;
}

static enum flow quit(struct machine *machine, const struct command *command) {
    if (command->letter == 'q') {
        print_automatically(machine);
        append_flush(machine);
    }
    machine->quit_status = command->has_number ? (int)(command->number & 0xff) : 0;
    return FLOW_QUIT;
}

static enum flow jump_if_replaced(struct machine *machine, bool wanted) {
    const bool replaced = machine->replaced;
    machine->replaced = false;
    return replaced == wanted ? FLOW_JUMP : FLOW_NEXT;
}

static void exchange(struct machine *machine) {
    machine->hold = machine->pattern;
    machine->pattern = machine->hold->twin;
}

static void transliterate_pattern(struct machine *machine, struct step *step) {
    machine->scratch.len = 0;
    transliterate(step, space_text(machine->pattern), &machine->scratch);
    space_adopt(machine->pattern, &machine->scratch, 0);
}

static void evaluate(struct machine *machine, const struct command *command) {
    if (command->text.data)
        run_command(machine, command->text);
    else
        evaluate_pattern(machine);
}

static void read_file(struct machine *machine, const struct command *command) {
    if (command->prepends)
        copy_file_to_output(machine, command->text.data);
    else
        append_file(machine, command->text.data);
}

static uintmax_t width_for(const struct machine *machine, const struct command *command) {
    return command->has_number ? command->number : machine->options->line_length;
}

static inline enum flow execute(struct machine *machine, struct step *step) {
    const struct command *command = step->command;
    // clang-format off
    switch (step->letter) {
    case 'b': return FLOW_JUMP;
    case 'c': return change(machine, step);
    case 'd': return FLOW_DISCARD;
    case 'D': return delete_first_line(machine);
    case 'n': return next_line(machine);
    case 'N': return append_next_line(machine, step);
    case 'q':
    case 'Q': return quit(machine, command);
    case 't': return jump_if_replaced(machine, true);
    case 'T': return jump_if_replaced(machine, false);

    case '=': print_line_number(machine); break;
    case 'a': append_text(machine, command->text); break;
    case 'e': evaluate(machine, command); break;
    case 'F': output_line(&machine->output, slice_of(machine->input.place.name), true, NULL); break;
    case 'g': space_assign(machine->pattern); break;
    case 'G': space_join(machine->pattern, machine->delimiter); break;
    case 'h': space_assign(machine->hold); break;
    case 'H': space_join(machine->hold, machine->delimiter); break;
    case 'i': print_text(machine, command->text); break;
    case 'l': list_pattern(machine, width_for(machine, command)); break;
    case 'L': fill_pattern(machine, width_for(machine, command)); break;
    case 'p': output_space(&machine->output, machine->pattern); break;
    case 'P': output_first_line(&machine->output, machine->pattern); break;
    case 'r': read_file(machine, command); break;
    case 'R': append_line(machine, command->file); break;
    case 's': substitute(machine, command->substitution); break;
    case 'w': output_space(file_output(machine, command->file), machine->pattern); break;
    case 'W': output_first_line(file_output(machine, command->file), machine->pattern); break;
    case 'x': exchange(machine); break;
    case 'y': transliterate_pattern(machine, step); break;
    case 'z': space_clear(machine->pattern); break;
    default: break; // { } :
    }
    // clang-format on
    return FLOW_NEXT;
}

// Returns how the cycle ends.
static inline enum flow run_script(struct machine *machine) {
    struct step *step = machine->first_step;
    while (step && (!step->rules || (step = rules_skip(machine, step)) != NULL)) {
        if (machine->tracing)
            trace_command(machine, step->command);
        if (!step->unconditional && !step_selects_line(machine, step)) {
            step = step->otherwise;
            continue;
        }
        const enum flow flow = execute(machine, step);
        if (flow > FLOW_RESTART) {
            if (machine->tracing && flow != FLOW_QUIT && step->letter != 'D')
                trace_end_of_cycle(machine);
            return flow;
        }
        if (machine->tracing)
            trace_effect(machine, step->letter);
        step = flow == FLOW_NEXT   ? step->next
               : flow == FLOW_JUMP ? step->jump
                                   : machine->first_step;
    }
    if (machine->tracing)
        trace_end_of_cycle(machine);
    return FLOW_END;
}

void run_cycles(struct machine *machine) {
    const size_t rules_pay_after = tuning.eager ? 0 : RULES_PAY_AFTER;
    while (read_line(machine, false)) {
        if (machine->cycles++ == rules_pay_after)
            rules_build(machine);
        if (machine->tracing)
            trace_input(machine);
        const enum flow flow = run_script(machine);
        if (flow == FLOW_QUIT)
            return;
        if (flow == FLOW_END)
            print_automatically(machine);
        if (machine->idle_backoff.wait-- == 0)
            skip_idle_lines(machine);
    }
}
