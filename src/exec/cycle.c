// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/cycle.h"

#include "diff/parts.h"
#include "exec/address.h"
#include "exec/fill.h"
#include "exec/list.h"
#include "exec/shell.h"
#include "exec/substitute.h"
#include "speculation.h"

// What happens after a command.
enum flow {
    FLOW_NEXT,
    FLOW_JUMP,
    FLOW_RESTART, // run the script again without reading a line
    FLOW_END,     // end the cycle as usual
    FLOW_DISCARD, // end the cycle without writing the pattern space
    FLOW_QUIT,
};

// From this length on, a pattern space is worth the trouble of keeping few copies of it.
enum { HUGE_TEXT = 1024 * 1024 };

static void print_automatically(struct executor *executor) {
    if (!executor->settings.quiet)
        output_space(&executor->output, executor->pattern_space);
}

// All that stems from the first so many `lines` has been written.
static inline void note_origin(struct executor *executor, uintmax_t lines) {
    if (!executor->origins)
        return;
    const struct origin place = {lines, writer_position(executor->output.writer)};
    buffer_append(executor->origins, (struct slice){(const char *)&place, sizeof place});
}

static inline bool read_line(struct executor *executor, bool append) {
    note_origin(executor, executor->input.place.line);
    if (append_is_pending(&executor->appends)) {
        append_flush(&executor->appends, &executor->files, &executor->output);
        note_origin(executor, executor->input.place.line);
    }
    executor->replaced = false;
    return input_read(&executor->input, executor->pattern_space, append);
}

// The text of i and c ends in a newline, which gives way to the delimiter.
static void print_text(struct executor *executor, struct slice text) {
    if (text.data)
        output_line(&executor->output, slice_range(text, 0, text.len - 1), true, NULL);
}

static void insert(struct executor *executor, struct slice text) {
    print_text(executor, text);
    note_origin(executor, executor->input.place.line - 1);
}

static void print_line_number(struct executor *executor) {
    char digits[3 * sizeof(uintmax_t)];
    char *start = digits + sizeof digits;
    for (uintmax_t line = executor->input.place.line; line > 0; line /= 10)
        *--start = (char)('0' + line % 10);
    output_line(&executor->output, (struct slice){start, (size_t)(digits + sizeof digits - start)},
                true, NULL);
}

static enum flow change(struct executor *executor, const struct step *step) {
    if (step->range == RANGE_SPENT)
        note_origin(executor, executor->input.place.line); // the text stands for all of the range
    if (step->range != RANGE_ACTIVE)
        print_text(executor, step->command->text);
    return FLOW_DISCARD;
}

static enum flow delete_first_line(struct executor *executor) {
    const struct slice text = space_text(executor->pattern_space);
    const size_t len = scan_byte(text, executor->input.delimiter);
    if (len == text.len || (len + 1 == text.len && executor->program->personality == AS_PSED))
        return FLOW_DISCARD;
    space_drop_front(executor->pattern_space, len + 1);
    return FLOW_RESTART;
}

static enum flow next_line(struct executor *executor) {
    const bool is_last = input_is_last(&executor->input);
    print_automatically(executor);
    return !is_last && read_line(executor, false) ? FLOW_NEXT : FLOW_DISCARD;
}

static enum flow append_next_line(struct executor *executor, const struct step *step) {
    shortcut_offer(&executor->shortcuts.before_append, executor->shortcuts.context, step);
    if (!input_is_last(&executor->input) && read_line(executor, true))
        return FLOW_NEXT;
    return executor->program->conformance == CONFORM_GNU ? FLOW_END : FLOW_DISCARD;
}

static enum flow quit(struct executor *executor, const struct command *command) {
    if (command->letter == 'q') {
        print_automatically(executor);
        append_flush(&executor->appends, &executor->files, &executor->output);
    }
    executor->quit_status = command->has_number ? (int)(command->number & 0xff) : 0;
    return FLOW_QUIT;
}

static enum flow jump_if_replaced(struct executor *executor, bool wanted) {
    const bool replaced = executor->replaced;
    executor->replaced = false;
    return replaced == wanted ? FLOW_JUMP : FLOW_NEXT;
}

static void exchange(struct executor *executor) {
    executor->hold_space = executor->pattern_space;
    executor->pattern_space = executor->hold_space->twin;
}

static void transliterate_pattern(struct executor *executor, struct step *step) {
    executor->scratch.len = 0;
    char_map_append(step_char_map(step), space_text(executor->pattern_space), &executor->scratch);
    space_adopt(executor->pattern_space, &executor->scratch, 0);
}

static void evaluate_pattern(struct executor *executor) {
    struct space *pattern_space = executor->pattern_space;
    shell_capture(&executor->files, space_text(pattern_space), &executor->scratch);
    space_adopt(pattern_space, &executor->scratch, 0);
    const bool terminated = pattern_space->terminated;
    pattern_space->terminated = executor->replaced_text_was_terminated;
    executor->replaced_text_was_terminated = terminated;
}

static void evaluate(struct executor *executor, const struct command *command) {
    if (command->text.data)
        shell_run(&executor->files, slice_range(command->text, 0, command->text.len - 1),
                  &executor->output);
    else
        evaluate_pattern(executor);
}

static void obey_flags(struct executor *executor, const struct substitution *substitution) {
    if (substitution->print && !substitution->print_result)
        output_space(&executor->output, executor->pattern_space);
    if (substitution->evaluate)
        evaluate_pattern(executor);
    if (substitution->print_result)
        output_space(&executor->output, executor->pattern_space);
    if (substitution->file)
        output_space(files_output(&executor->files, substitution->file), executor->pattern_space);
}

static void substitute(struct executor *executor, struct step *step) {
    const struct substitution *substitution = step->command->substitution;
    struct space *pattern_space = executor->pattern_space;
    const struct regex *regex = regexes_use(&executor->regexes, substitution->regex);
    if (regex != substitution->regex)
        regexes_check_references(&executor->regexes, substitution, regex);
    struct matcher *matcher = regexes_matcher(&executor->regexes, regex);
    const struct span *groups =
        matcher_search(matcher, &pattern_space->subject, 0,
                       executor->tracer.writer ? WANT_GROUPS : substitution->want);
    if (!groups)
        return;
    executor->regexes.matched = true;
    if (executor->tracer.writer)
        trace_groups(&executor->tracer, regex, space_text(pattern_space), groups);
    if (executor->observer.call)
        executor->observer.call(executor->observer.context, step);
    if (!rewrite_space(&(struct rewrite){substitution, regex, matcher, &executor->cases,
                                         &executor->scratch, &step->replacements,
                                         .delimiter = executor->input.delimiter},
                       pattern_space, groups))
        return;

    if (space_text(pattern_space).len >= HUGE_TEXT)
        reader_release_block(executor->input.reader);
    executor->replaced = true;
    executor->replaced_text_was_terminated = pattern_space->terminated;
    obey_flags(executor, substitution);
}

static void read_file(struct executor *executor, const struct command *command) {
    if (command->prepends)
        files_copy(&executor->files, command->text.data, &executor->output);
    else
        append_file(&executor->appends, command->text.data);
}

static uintmax_t width_for(const struct executor *executor, const struct command *command) {
    return command->has_number ? command->number : executor->settings.line_length;
}

static void list(struct executor *executor, const struct command *command) {
    list_text(&executor->output, space_text(executor->pattern_space), width_for(executor, command),
              executor->program->personality == AS_PSED, &executor->scratch);
}

static void fill(struct executor *executor, const struct command *command) {
    fill_text(&executor->output, space_text(executor->pattern_space), width_for(executor, command),
              &executor->scratch);
}

static inline enum flow execute(struct executor *executor, struct step *step) {
    const struct command *command = step->command;
    // clang-format off
    switch (step->letter) {
    case 'b': return FLOW_JUMP;
    case 'c': return change(executor, step);
    case 'd': return FLOW_DISCARD;
    case 'D': return delete_first_line(executor);
    case 'n': return next_line(executor);
    case 'N': return append_next_line(executor, step);
    case 'q':
    case 'Q': return quit(executor, command);
    case 't': return jump_if_replaced(executor, true);
    case 'T': return jump_if_replaced(executor, false);

    case '=': print_line_number(executor); break;
    case 'a': append_text(&executor->appends, command->text); break;
    case 'e': evaluate(executor, command); break;
    case 'F': output_line(&executor->output, slice_of(executor->input.place.name), true, NULL); break;
    case 'g': space_assign(executor->pattern_space); break;
    case 'G': space_join(executor->pattern_space, executor->input.delimiter); break;
    case 'h': space_assign(executor->hold_space); break;
    case 'H': space_join(executor->hold_space, executor->input.delimiter); break;
    case 'i': insert(executor, command->text); break;
    case 'l': list(executor, command); break;
    case 'L': fill(executor, command); break;
    case 'p': output_space(&executor->output, executor->pattern_space); break;
    case 'P': output_first_line(&executor->output, executor->pattern_space); break;
    case 'r': read_file(executor, command); break;
    case 'R': append_line(&executor->appends, &executor->files, command->file); break;
    case 's': substitute(executor, step); break;
    case 'w': output_space(files_output(&executor->files, command->file), executor->pattern_space); break;
    case 'W': output_first_line(files_output(&executor->files, command->file), executor->pattern_space); break;
    case 'x': exchange(executor); break;
    case 'y': transliterate_pattern(executor, step); break;
    case 'z': space_clear(executor->pattern_space); break;
    default: break; // { } :
    }
    // clang-format on
    return FLOW_NEXT;
}

// Returns how the cycle ends.
static inline enum flow run_script(struct executor *executor) {
    struct tracer *const tracer = executor->tracer.writer ? &executor->tracer : NULL;
    struct step *step = executor->steps.first;
    while (step && (!step->may_be_skipped || (step = executor->shortcuts.skip_steps(
                                                  executor->shortcuts.context, step)) != NULL)) {
        if (tracer)
            trace_command(tracer, step->command);
        if (!step->unconditional && !step_selects_line(step, &executor->input, &executor->regexes,
                                                       &executor->pattern_space->subject)) {
            step = step->otherwise;
            continue;
        }
        const enum flow flow = execute(executor, step);
        if (flow > FLOW_RESTART) {
            if (tracer && flow != FLOW_QUIT && step->letter != 'D')
                trace_end_of_cycle(tracer);
            return flow;
        }
        if (tracer)
            trace_effect(tracer, step->letter, executor->pattern_space);
        if (flow == FLOW_NEXT) {
            step = step->next;
            continue;
        }
        abandon_if_cancelled(); // a loop may never end
        step = flow == FLOW_JUMP ? step->jump : executor->steps.first;
    }
    if (tracer)
        trace_end_of_cycle(tracer);
    return FLOW_END;
}

bool run_cycles(struct executor *executor) {
    while (read_line(executor, false)) {
        if (executor->tracer.writer)
            trace_input(&executor->tracer, &executor->input, executor->pattern_space);
        const enum flow flow = run_script(executor);
        if (flow == FLOW_QUIT)
            return true;
        if (flow == FLOW_END)
            print_automatically(executor);
        shortcut_offer(&executor->shortcuts.between_cycles, executor->shortcuts.context, NULL);
    }
    return false;
}
